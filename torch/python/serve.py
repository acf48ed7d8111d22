"""Answers requests from descriptor 3 on descriptor 4, in the frames of ../frames.ts."""

import json
import os
import signal
import struct
import threading
import traceback
import warnings
from typing import Any, BinaryIO, Callable

PREFIX = struct.Struct("<QQ")


def exit_with_node() -> None:
    """Node never writes to standard input, which closes however Node ends, even in mid-computation."""
    os.read(0, 1)
    os._exit(0)


def receive(requests: BinaryIO, count: int) -> bytearray:
    data = bytearray(count)
    if requests.readinto(data) < count:
        os._exit(0)
    return data


def chain_of(error: BaseException | None) -> list[dict[str, str]]:
    """The exception and its causes, outermost first."""
    chain = []
    while error is not None and len(chain) < 10:
        lines = traceback.format_exception(type(error), error, error.__traceback__, chain=False)
        chain.append({"type": type(error).__name__, "message": str(error), "traceback": "".join(lines)})
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    return chain


def answer(command: Callable[..., object], args: list[object]) -> tuple[dict[str, Any], bytes]:
    reply: dict[str, Any] = {}
    payload = b""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            value = command(*args)
            if isinstance(value, bytearray):
                payload = value
            else:
                reply["value"] = value
        except Exception as error:
            reply["raised"] = chain_of(error)
    reply["warnings"] = [chain_of(warning.message)[0] for warning in caught]
    return reply, payload


def main() -> None:
    # Ctrl-C reaches the whole process group, and it is for Node to say whether it ends the program.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_node, daemon=True).start()
    import commands  # Only now, because PyTorch takes seconds to load.

    requests, replies = os.fdopen(3, "rb"), os.fdopen(4, "wb")
    while True:
        text_size, payload_size = PREFIX.unpack(receive(requests, PREFIX.size))
        request = json.loads(receive(requests, text_size))
        args = request["args"] + ([receive(requests, payload_size)] if payload_size else [])
        commands.free(request["free"])
        reply, payload = answer(getattr(commands, request["command"]), args)
        text = json.dumps(reply).encode()
        replies.write(PREFIX.pack(len(text), len(payload)) + text)
        replies.write(payload)
        replies.flush()


main()
