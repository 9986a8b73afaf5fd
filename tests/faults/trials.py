"""Writers that are killed, or run out of room. Run as `python -m tests.faults.trials kill|fill ACTION COUNT`.

This process only forks: a child starts warm, and the store's threads would not survive a fork.
"""

import gc
import io
import json
import os
import pickle
import random
import resource
import shutil
import signal
import sys
import time
import traceback
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import django

django.setup()

from django.conf import settings
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import get_resolver

from community.models import Comment
from graph.models import Resource
from graph.runtime import disk
from graph.runtime.database import migrate
from graph.snapshots import checksums, folders
from ingest.record_store import journal
from search.language import morphology
from tests.conftest import PREFIXES
from tests.editor.driving import BOOKS, Form, changes, id_of, post_action, signed_in
from tests.graph.contents import listing, statements

DATA = settings.DATA_DIR
HERE = Path.cwd()
RECORD = """=LDR  00000nam a2200000 i 4500
=001  r1
=100  1\\$aJansson, Tove
=245  10$aKesäkirja
"""
NIGHT = BOOKS.replace("Muu", "Hakim") + ":copy owl:sameAs :mikael ."
# About what a change of this catalogue takes, in bytes.
ROOM = 2_400_000
WRITES = {"open", "os.link", "os.mkdir", "os.remove", "os.rename", "os.rmdir", "sqlite3.connect"}


def command(*arguments):
    call_command(*arguments, stdout=io.StringIO(), stderr=io.StringIO())


def librarian_client():
    client = Client()
    client.cookies.load(json.loads((HERE / "cookies").read_text()))
    return client


def set_up():
    migrate()
    (HERE / "books.ttl").write_text(PREFIXES + BOOKS, encoding="utf-8")
    command("ingest", HERE / "books.ttl")
    (HERE / "books.ttl").write_text(PREFIXES + NIGHT, encoding="utf-8")
    (HERE / "night.mrk").write_text(RECORD, encoding="utf-8")
    anna = signed_in("anna", ["catalogue"])
    (HERE / "cookies").write_text(json.dumps({name: each.value for name, each in anna.cookies.items()}))
    disk.update_reserve()


def edit():
    form = Form.of(librarian_client(), "mikael").replace("Mikael", "Hakim").press("save")
    assert form.status == 302 or 'value="Hakim"' in form.text, "The typing was lost."
    return "" if form.status == 302 else form.text


def comment():
    response = librarian_client().post(
        f"/en/comments/{id_of('sinuhe')}/new/", {"body": "A long voyage. " * 300}
    )
    return "" if response.status_code == 302 else response.text


ACTIONS = {
    "comment": comment,
    "import": lambda: command("ingest", HERE / "books.ttl", HERE / "night.mrk"),
    "edit": edit,
    "merge": lambda: post_action(
        librarian_client(), f"merge/{id_of('waltari')}/{id_of('valtari')}", verdict="one"
    ),
    "reindex": lambda: command("reindex"),
}


def portal_state():
    """Return what a reader is served, and all that lies behind it."""
    client, served = Client(), {}
    for path in ("works/", "authors/", "search/?q=hakim", f"works/{id_of('sinuhe')}/recommendations/"):
        served[path] = client.get(f"/api/v1/{path}").json()["results"]
    for path in ("/healthz", "/en/", f"/en/works/{id_of('copy')}/", f"/en/authors/{id_of('valtari')}/"):
        response = client.get(path, follow=True)
        assert response.status_code == 200, path
        served[path] = response.redirect_chain
    folder = folders.current_folder()
    assert not checksums.damaged(folder, thorough=True) | checksums.lost(folder, thorough=True)
    redirects = set(Resource.objects.exclude(merged_into=None).values_list("id", "merged_into"))
    logs = len(changes()), len(journal.entries()), Comment.objects.count()
    return served, statements(), listing(), redirects, logs


def state_then_write():
    """Return the state, and check that the next writer works and clears away what the last one left."""
    found = portal_state()
    Form.of(librarian_client(), "yellow").replace("Yellow Library", "Keltainen kirjasto").save()
    assert len(list(folders.home().glob("snapshot-*"))) <= 2  # This process still reads the previous.
    return found


def run_forked(function, seconds=None):
    """Run the function in a child, and return its result or "killed". It is killed after `seconds`."""
    (HERE / "result").unlink(missing_ok=True)
    if not (pid := os.fork()):
        try:
            result = pickle.dumps(function())
            resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
            (HERE / "result").write_bytes(result)
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    if seconds is not None:
        time.sleep(seconds)
        os.kill(pid, signal.SIGKILL)
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    assert code in (0, -signal.SIGKILL), code
    return "killed" if code else pickle.loads((HERE / "result").read_bytes())


def count_disk_steps(action, fatal=None):
    """Run the action, and count its steps on the disk. The process dies just before step `fatal`."""
    count = 0

    def hook(event, arguments):
        nonlocal count
        if event in WRITES and (event != "open" or str(DATA) in str(arguments[0])):
            count += 1
            if count == fatal:
                os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(hook)
    action()
    return count


def reset():
    for path in DATA.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    shutil.copytree(HERE / "start", DATA, dirs_exist_ok=True)


def kill_trial(action, rng, number, seconds, writes):
    """Kill the action, and return the state that it leaves.

    Trials take turns: at a random moment, which may be inside an engine; at a random step on the disk; and at
    one of the last steps.
    """
    while True:
        reset()
        if number % 3 == 0:
            ended = run_forked(action, rng.uniform(0, seconds))
        elif number % 3 == 1:
            ended = run_forked(partial(count_disk_steps, action, rng.randint(1, writes)))
        else:
            # Spread over the last twelve steps, so that some trial surely dies after publishing.
            steps_from_end = 3 * (number // 3 % 4) + rng.randint(0, 3)
            ended = run_forked(partial(count_disk_steps, action, writes - steps_from_end))
        if ended == "killed":
            return run_forked(state_then_write)
        writes -= 1  # The action ended first, so it may have fewer steps than were counted.


@contextmanager
def limited_room(size):
    """Leave only `size` bytes free, on a small disk of its own.

    On any other disk, limit the size of files.
    """
    ballast = DATA / "ballast"
    if os.path.ismount(DATA):
        with ballast.open("wb") as stream, suppress(OSError):
            os.posix_fallocate(stream.fileno(), 0, shutil.disk_usage(DATA).free - size)
    else:
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000 + size // 8, resource.RLIM_INFINITY))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        ballast.unlink(missing_ok=True)


def full_disk_trial(action, rng, number, count):
    """Run the action with too little room, and return the state that it leaves and its message."""

    def attempt():
        try:
            return action()
        except CommandError as error:
            return str(error)
        except Exception as error:  # As the `tarinasto` command does.
            if not disk.is_full(error):
                raise
            return disk.explanation(error)

    reset()
    with limited_room(int(ROOM * (number / count) ** 2 * rng.uniform(0.8, 1.2))):
        message = run_forked(attempt)
        meanwhile = run_forked(portal_state)
    assert run_forked(state_then_write) == meanwhile
    return meanwhile, message or ""


def main(fault, name, count):
    settings.ALLOWED_HOSTS.append("testserver")
    action, rng = ACTIONS[name], random.Random(name)
    get_resolver().reverse_dict  # noqa: B018
    morphology.warm_up()
    shutil.rmtree(DATA / "cache")
    gc.freeze()
    run_forked(set_up)
    shutil.copytree(DATA, HERE / "start")
    old, began = run_forked(portal_state), time.monotonic()
    writes = run_forked(lambda: count_disk_steps(action))
    seconds, new = time.monotonic() - began, run_forked(portal_state)
    assert (old == new) == (name == "reindex")
    for number in range(int(count)):
        if fault == "kill":
            found, message = kill_trial(action, rng, number, seconds, writes), ""
        else:
            found, message = full_disk_trial(action, rng, number, int(count))
        assert found in (old, new), (number, found)
        print("old" if found == old else "new", "full" if "disk is full" in message else "-", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
