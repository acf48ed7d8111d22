"""Runs programs on Cytnx: `python -u serve.py SCRATCH_FOLDER PROGRAMS_IN_A_FORK`, or `serve.py --version`.

A program arrives as its length in ten digits and then its JSON, so that a fork reads nothing beyond its own.
The answers are those of the line protocol.
"""

import gc
import importlib.util  # noqa: F401  Cytnx 1.1.1 uses it without importing it.
import json
import mmap
import os
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

# Thread pools do not survive a fork.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import cytnx
from helpers import allocation_meter, leaked_by
from session import Session, Statement, run_unobserved

MEMORY_LIMIT = 2**31
INPUT_ENDED = 100
# Looking for a leak runs a program five more times, which must not pass for a hang.
LONGEST_REPEATED_SECONDS = 0.3

answers_out = open(os.dup(1), "w")
allocated = allocation_meter()
# The answers that the fork at work has yet to give. Its parent gives them if it dies.
owed = memoryview(mmap.mmap(-1, 8)).cast("q")


def send(*answers: dict[str, Any]) -> None:
    answers_out.write("".join(json.dumps(answer) + "\n" for answer in answers))
    answers_out.flush()
    owed[0] -= len(answers)


def read_exactly(count: int) -> bytearray:
    data = bytearray()
    while len(data) < count:
        data += os.read(0, count - len(data)) or os._exit(INPUT_ENDED)
    return data


def take_output() -> str:
    """What Cytnx has printed since it was last taken."""
    text = os.pread(1, os.fstat(1).st_size, 0)
    if text:
        os.ftruncate(1, 0)
        os.lseek(1, 0, os.SEEK_SET)
    return text.decode(errors="replace")


def answers_to(program: list[Statement]) -> Iterator[dict[str, Any]]:
    session = Session()
    for statement in program:
        take_output()
        answer = session.step(statement)
        # A crash in freeing the variables is laid to the last step.
        if statement is program[-1]:
            session.variables.clear()
        yield answer


def answer_steps(program: list[Statement], alone: bool) -> None:
    # Each answer wakes the harness. Only a fork of its own has to show at which step it crashed or hung.
    if alone:
        for answer in answers_to(program):
            send(answer)
    else:
        send(*answers_to(program))


def run_program(alone: bool) -> None:
    program = json.loads(read_exactly(int(read_exactly(10))))
    owed[0] = len(program) + 1
    before, started = allocated and allocated(), time.process_time()
    answer_steps(program, alone)
    may_leak = allocated and allocated() > before and time.process_time() - started < LONGEST_REPEATED_SECONDS
    leaked = may_leak and leaked_by(lambda: run_unobserved(program), allocated, 1)
    send({"patterns": True, **({"leaked": leaked} if leaked else {})})


def work(programs: int) -> None:
    # A damaged file can ask for any amount.
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for _ in range(programs):
        run_program(alone=programs == 1)
    os._exit(0)


def serve(programs_in_a_fork: int) -> None:
    # What Cytnx prints is kept out of the answers' way.
    with tempfile.TemporaryFile() as file:
        for descriptor in (1, 2):
            os.dup2(file.fileno(), descriptor)
    # A collection would otherwise make each fork copy all that was imported.
    gc.freeze()
    while True:
        if os.fork() == 0:
            work(programs_in_a_fork)
        status = os.waitstatus_to_exitcode(os.wait()[1])
        # A fork that died between programs may have read part of one, so the harness must start afresh.
        if status == INPUT_ENDED or (status != 0 and owed[0] == 0):
            return
        how = f"crashed ({signal.Signals(-status).name})" if status < 0 else f"exited with status {status}"
        fault = {"fault": ": ".join(filter(None, [how, take_output().strip()[-200:]]))}
        while owed[0] > 0:
            send(fault if owed[0] > 1 else {})


if sys.argv[1] == "--version":
    print(cytnx.__version__, "" if allocated else "(leaks are seen only with glibc)")
else:
    tempfile.tempdir = sys.argv[1]
    serve(int(sys.argv[2]))
