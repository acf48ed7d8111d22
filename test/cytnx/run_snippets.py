"""Reads a preamble and snippets as JSON, runs each snippet in a fork, and prints what became of each."""

import json
import os
import signal
import sys
import tempfile
from typing import Any

RAISED = 3


def outcome(snippet: str, names: dict[str, Any]) -> str:
    with tempfile.TemporaryFile("w+") as output:
        if os.fork() == 0:
            os.dup2(output.fileno(), 1)
            try:
                exec(snippet, names)
            except RuntimeError:  # Cytnx's own. Any other is a slip in the snippet.
                os._exit(RAISED)
            except Exception as error:
                print(repr(error))
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.wait()[1])
        if status != 0:
            return "an exception" if status == RAISED else signal.Signals(-status).name
        output.seek(0)
        return " ".join(output.read().split())


os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
preamble, *snippets = json.load(sys.stdin)
scope: dict[str, Any] = {}
exec(preamble, scope)
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print(json.dumps([scope["cytnx"].__version__, *(outcome(snippet, scope) for snippet in snippets)]))
