"""Cytnx on the line protocol: `python -u serve.py SCRATCH_FOLDER`, or `serve.py --version`.

Each program runs in a fork of its own, so that memory which one program corrupts cannot fail the next.
"""

import importlib.util  # noqa: F401  Cytnx 1.1.1 uses it without importing it.
import json
import os
import resource
import signal
import sys
from typing import Any, Iterator

# Thread pools do not survive a fork.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import cytnx
from printed import capture_output, take_output
from session import Session

MEMORY_LIMIT = 2**31
INPUT_ENDED = 100

# Unbuffered, so that a fork never takes lines that are not its own.
steps_in = open(0, "rb", buffering=0)
answers_out = open(os.dup(1), "w")


def send(answer: dict[str, Any]) -> None:
    print(json.dumps(answer), file=answers_out, flush=True)


def steps_until_reset() -> Iterator[dict[str, Any]]:
    for line in steps_in:
        if line.strip():
            step = json.loads(line)
            if step["call"] == "reset":
                return
            yield step
    os._exit(INPUT_ENDED)


def run_program() -> None:
    # A damaged file can ask for any amount.
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    session = Session()
    for step in steps_until_reset():
        take_output()
        send(session.step(step))
    os._exit(0)


def serve() -> None:
    capture_output()
    while True:
        if os.fork() == 0:
            run_program()
        status = os.waitstatus_to_exitcode(os.wait()[1])
        if status == INPUT_ENDED:
            return
        if status != 0:
            how = (
                f"crashed ({signal.Signals(-status).name})" if status < 0 else f"exited with status {status}"
            )
            fault = {"fault": ": ".join(filter(None, [how, take_output().strip()[-200:]]))}
            send(fault)
            for _ in steps_until_reset():
                send(fault)
        send({})


if sys.argv[1] == "--version":
    print(cytnx.__version__)
else:
    os.chdir(sys.argv[1])
    serve()
