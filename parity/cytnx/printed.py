"""Cytnx prints from C++, so its text is caught at the file descriptors, out of the protocol's way."""

import os
import tempfile


def capture_output() -> None:
    with tempfile.TemporaryFile() as file:
        for descriptor in (1, 2):
            os.dup2(file.fileno(), descriptor)


def take_output() -> str:
    """What was printed since it was last taken."""
    text = os.pread(1, os.fstat(1).st_size, 0)
    os.ftruncate(1, 0)
    os.lseek(1, 0, os.SEEK_SET)
    return text.decode(errors="replace")
