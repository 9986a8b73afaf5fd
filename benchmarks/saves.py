"""Timing a librarian's saves. They go through Django's test client, since a form takes several requests."""

import json
import statistics
from pathlib import Path

from benchmarks.portal import output

_SAVES = """
import json, secrets, time
from django.conf import settings
from tests.editor.driving import Form, signed_in
settings.ALLOWED_HOSTS.append("testserver")
client, spent = signed_in(f"librarian-{secrets.token_hex(4)}", None), []
for id, title in %r.items():
    form = Form(client, f"edit/{id}").replace(title, f"{title} {secrets.token_hex(3)}")
    started = time.perf_counter()
    form.save()
    spent.append(time.perf_counter() - started)
print(json.dumps(spent))
"""


def measure_saves(data: Path, titles: dict[str, str]) -> None:
    """Give each work in `titles`, which is keyed by ID, a new title, and print how long saving took."""
    first, *rest = json.loads(output(data, "shell", "--no-imports", "-c", _SAVES % (titles,)))
    print(
        f"\n{len(rest)} saves of a new title: median {statistics.median(rest):.2f} s, "
        f"at most {max(rest):.2f} s. The process's first: {first:.2f} s.",
        flush=True,
    )
