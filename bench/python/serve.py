"""Times a library for start.ts, as in `serve.py numpy`. Requests and replies are lines of JSON."""

import importlib
import importlib.util  # Cytnx uses it without importing it.
import json
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

DTYPES = {"Double": np.float64, "Float": np.float32, "ComplexDouble": np.complex128, "Int64": np.int64}


def time_loop(call: Callable[[], object], milliseconds: float, wanted: int) -> tuple[float, int, object]:
    """As timeLoop in bench/loop.ts: gives the mean time, the number of calls and the last result."""
    calls = 0
    start = time.perf_counter()
    while True:
        last = call()
        calls += 1
        spent = (time.perf_counter() - start) * 1000
        if spent >= (5 * milliseconds if calls < wanted else milliseconds):
            return spent / calls, calls, last
        del last


class Service:
    def __init__(self, library: ModuleType) -> None:
        self.library = library

    def prepare(self, case: str, size: int, operands: list[dict[str, Any]]) -> str:
        arrays = [np.fromfile(at["path"], DTYPES[at["dtype"]]).reshape(at["shape"]) for at in operands]
        self.call = self.library.JOBS[case]([self.library.load(array) for array in arrays], size)
        return self.library.VERSION

    def round(self, milliseconds: float, wanted: int, path: str) -> dict[str, object]:
        mean, calls, last = time_loop(self.call, milliseconds, wanted)
        return {"meanMs": mean, "calls": calls, "shape": self.library.save(last, path)}


def main() -> None:
    # A terminal sends Ctrl-C here too. The runner decides when to stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever a library prints, from C++ as well, goes to standard error.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    service = Service(importlib.import_module(f"{sys.argv[1]}_jobs"))
    for line in sys.stdin:
        request = json.loads(line)
        try:
            reply = {"value": getattr(service, request["name"])(*request["args"])}
        except Exception as error:
            reply = {
                "error": {"message": f"{type(error).__name__}: {error}", "trace": traceback.format_exc()}
            }
        print(json.dumps({"id": request["id"], **reply}), file=replies, flush=True)


if __name__ == "__main__":
    main()
