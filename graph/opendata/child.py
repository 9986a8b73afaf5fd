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

# For each processor architecture: its AUDIT_ARCH value, and the number of the socket() system call.
_MACHINES = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}
_V_OF_SERVICE = re.compile("(?<=ser)v(?=ice)", re.IGNORECASE | re.ASCII)


def forbid_sockets() -> bool:
    """Make Linux refuse socket() to this thread and all that it starts.

    Return False if that is impossible.
    """
    if sys.platform != "linux" or os.uname().machine not in _MACHINES or sys.maxsize < 2**32:
        return False
    machine, socket_call = _MACHINES[os.uname().machine]
    load, if_equal, if_at_least, answer = 0x20, 0x15, 0x35, 0x06
    # A seccomp filter in classic BPF. A step is (operation, steps to skip if true, and if false, operand).
    steps = [
        (load, 0, 0, 4),  # The architecture.
        (if_equal, 0, 4, machine),
        (load, 0, 0, 0),  # The number of the system call.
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


def _limit(kind: int, maximum: int) -> None:
    """Lower a resource limit of this process for good."""
    hard = resource.getrlimit(kind)[1]
    maximum = maximum if hard == resource.RLIM_INFINITY else min(maximum, hard)
    resource.setrlimit(kind, (maximum, maximum))


def confined_store(request: dict[str, Any]) -> Any:
    """Limit this process's time, memory and network for good, and then open the store read-only."""
    os.nice(19)
    # The parent normally kills this process sooner. The alarm is for when the parent has died.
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
    """Raise SyntaxError if the query uses the SERVICE keyword, as judged by Oxigraph's own parser.

    Every "service" is misspelt, and the query parsed. That breaks the keyword, but does no harm to the word
    in a string, an IRI, a name or a comment.
    """
    import pyoxigraph

    misspelt, count = _V_OF_SERVICE.subn(lambda letter: "q" if letter[0] == "v" else "Q", query)
    if count:
        pyoxigraph.Store().query(misspelt)


def _within_limits(lines: Iterable[str], request: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
    """Join the lines that fit, and report how many they are and which limit cut them off, if any."""
    rows: list[bytes] = []
    size = 0
    cut = ""
    for line in lines:
        if len(rows) == request["rows"]:
            cut = "rows"
            break
        encoded = line.encode()
        size += len(encoded)
        if size > request["bytes"]:
            cut = "bytes"
            break
        rows.append(encoded)
    return b"".join(rows), {"rows": len(rows), "cut": cut}


def answer(store: Any, request: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
    """Run the query, and return the serialised results and the report that goes before them."""
    import pyoxigraph as ox

    def cell(term: object) -> str:
        if term is None:
            return ""
        return f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term)

    check_syntax(request["query"])
    dataset: dict[str, Any] = {"use_default_graph_as_union": request["union"]}
    if request["default_graphs"] or request["named_graphs"]:
        dataset = {
            "default_graph": list(map(ox.NamedNode, request["default_graphs"])),
            "named_graphs": list(map(ox.NamedNode, request["named_graphs"])),
        }
    results = store.query(request["query"], **dataset)
    if isinstance(results, ox.QueryTriples):
        body, report = _within_limits((f"{triple} .\n" for triple in results), request)
        triples = ox.parse(body, ox.RdfFormat.N_TRIPLES, lenient=True)
        syntax = ox.RdfFormat.from_media_type(request["type"])
        return ox.serialize(triples, format=syntax, prefixes=request["prefixes"]) or b"", report
    report = {"rows": 1, "cut": ""}
    if isinstance(results, ox.QuerySolutions):
        # Oxigraph serialises only whole results, so the rows that fit go back in as TSV.
        head = "\t".join(map(str, results.variables)) + "\n"
        body, report = _within_limits(("\t".join(map(cell, row)) + "\n" for row in results), request)
        results = ox.parse_query_results(head.encode() + body, ox.QueryResultsFormat.TSV)
    return results.serialize(format=ox.QueryResultsFormat.from_media_type(request["type"])), report


def main() -> None:
    """Answer the one request on standard input, and exit."""
    request = json.load(sys.stdin)
    sys.path.append(request["library"])
    store = confined_store(request)
    body = b""
    try:
        body, report = answer(store, request)
    except SyntaxError as error:
        # The message goes on to list the expected ranges of Unicode, which helps nobody.
        report = {"fault": "syntax", "message": str(error).partition(", [")[0][:600]}
    except MemoryError:
        report = {"fault": "memory"}
    except (OSError, RuntimeError, ValueError) as error:
        report = {"fault": "evaluation", "message": str(error).replace(request["store"], "")[:600]}
    sys.stdout.buffer.writelines([json.dumps(report).encode(), b"\n", body])
    sys.stdout.flush()
    os._exit(0)  # Closing the store would only keep the client waiting.


if __name__ == "__main__":
    main()
