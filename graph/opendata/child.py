"""The process that answers one query from the public. It is run as a script, and knows nothing of Django.

It reads a JSON request from standard input, and writes a line of JSON and then the results.
"""

import ctypes
import json
import math
import os
import re
import resource
import signal
import struct
import sys
from collections.abc import Iterable
from typing import Any

# For each machine: its number in an audit record, and the number of socket().
_MACHINES = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}
_SERVICE = re.compile("(?<=ser)v(?=ice)", re.IGNORECASE | re.ASCII)


def forbid_sockets() -> bool:
    """Have Linux refuse socket() to this thread and all that it starts. False where it cannot."""
    if sys.platform != "linux" or os.uname().machine not in _MACHINES or sys.maxsize < 2**32:
        return False
    machine, socket_call = _MACHINES[os.uname().machine]
    load, if_equal, if_at_least, answer = 0x20, 0x15, 0x35, 0x06
    steps = [
        (load, 0, 0, 4),
        (if_equal, 0, 4, machine),
        (load, 0, 0, 0),
        (if_at_least, 2, 0, 0x40000000),  # The x32 numbering of the same calls.
        (if_equal, 1, 0, socket_call),
        (answer, 0, 0, 0x7FFF0000),  # Allow.
        (answer, 0, 0, 0x00050001),  # Fail with EPERM.
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    no_new_privileges, set_seccomp, by_filter = 38, 22, 2
    return not (
        prctl(no_new_privileges, 1, 0, 0, 0) or prctl(set_seccomp, by_filter, ctypes.addressof(program), 0, 0)
    )


def _limit(kind: int, most: int) -> None:
    hard = resource.getrlimit(kind)[1]
    most = most if hard == resource.RLIM_INFINITY else min(most, hard)
    resource.setrlimit(kind, (most, most))


def confined_store(request: dict[str, Any]) -> Any:
    """Limit this process for good, and open the store."""
    os.nice(19)
    # The parent kills it sooner. This is for when the parent has died.
    signal.alarm(math.ceil(request["seconds"]) + 1)
    _limit(resource.RLIMIT_CORE, 0)
    _limit(resource.RLIMIT_DATA, request["megabytes"] * 2**20)
    is_filtered = forbid_sockets()
    import pyoxigraph

    store = pyoxigraph.Store.read_only(request["store"])
    if not is_filtered:
        # A socket needs a descriptor. Second best, since a large store opens some of its files late.
        _limit(resource.RLIMIT_NOFILE, 0)
    return store


def check_syntax(query: str) -> None:
    """Let Oxigraph's own parser confirm that no "service" is the keyword.

    Misspelt throughout, the word is as good as before in a string, an IRI, a name or a comment.
    """
    import pyoxigraph

    misspelt, count = _SERVICE.subn(lambda letter: "q" if letter[0] == "v" else "Q", query)
    if count:
        pyoxigraph.Store().query(misspelt)


def _within_limits(lines: Iterable[str], request: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
    kept: list[bytes] = []
    size, cut = 0, ""
    for line in lines:
        encoded = line.encode()
        size += len(encoded)
        if cut := "rows" if len(kept) == request["rows"] else "bytes" if size > request["bytes"] else "":
            break
        kept.append(encoded)
    return b"".join(kept), {"rows": len(kept), "cut": cut}


def answer(store: Any, request: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
    import pyoxigraph as ox

    def cell(term: object) -> str:
        return "" if term is None else f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term)

    check_syntax(request["query"])
    dataset: dict[str, Any] = {"use_default_graph_as_union": request["union"]}
    if request["default_graphs"] or request["named_graphs"]:
        dataset = {
            "default_graph": list(map(ox.NamedNode, request["default_graphs"])),
            "named_graphs": list(map(ox.NamedNode, request["named_graphs"])),
        }
    results = store.query(request["query"], **dataset)
    if isinstance(results, ox.QueryTriples):
        body, told = _within_limits((f"{triple} .\n" for triple in results), request)
        triples = ox.parse(body, ox.RdfFormat.N_TRIPLES, lenient=True)
        syntax = ox.RdfFormat.from_media_type(request["type"])
        return ox.serialize(triples, format=syntax, prefixes=request["prefixes"]) or b"", told
    told = {"rows": 1, "cut": ""}
    if isinstance(results, ox.QuerySolutions):
        # Oxigraph serialises only whole results, so the rows that fit go back in as TSV.
        head = "\t".join(map(str, results.variables)) + "\n"
        body, told = _within_limits(("\t".join(map(cell, row)) + "\n" for row in results), request)
        results = ox.parse_query_results(head.encode() + body, ox.QueryResultsFormat.TSV)
    return results.serialize(format=ox.QueryResultsFormat.from_media_type(request["type"])), told


def main() -> None:
    request = json.load(sys.stdin)
    sys.path.append(request["library"])
    store = confined_store(request)
    body = b""
    try:
        body, told = answer(store, request)
    except SyntaxError as error:
        # What follows a bracket is ranges of Unicode.
        told = {"fault": "syntax", "message": str(error).partition(", [")[0][:600]}
    except MemoryError:
        told = {"fault": "memory"}
    except (OSError, RuntimeError, ValueError) as error:
        told = {"fault": "evaluation", "message": str(error).replace(request["store"], "")[:600]}
    sys.stdout.buffer.writelines([json.dumps(told).encode(), b"\n", body])
    sys.stdout.flush()
    os._exit(0)  # Closing the store would only keep the client waiting.


if __name__ == "__main__":
    main()
