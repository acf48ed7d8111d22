"""The variables of one program."""

import re
from typing import Any

from arguments import Unsupported
from calls import CALLS
from snapshots import SNAPSHOTTERS, Snapshot, snapshot_of
from values import Typed, decode

# What pybind11 makes of a C++ exception or of arguments that fit no overload.
REFUSALS = (RuntimeError, ValueError, TypeError, IndexError, OverflowError, MemoryError)


def message_of(error: Exception) -> str:
    """Cytnx wraps the cause in a C++ signature and a file name."""
    cause = re.search(r"# error: (.*)", str(error))
    return (cause[1] if cause else str(error).partition("\n")[0]).strip()[:200]


class Session:
    def __init__(self) -> None:
        self.variables: dict[str, object] = {}
        self.seen: dict[str, Snapshot] = {}

    def step(self, step: dict[str, Any]) -> dict[str, Any]:
        outcome = self.invoke(step)
        try:
            now = {name: snapshot_of(variable) for name, variable in self.variables.items()}
        except (*REFUSALS, KeyError) as error:
            return {"fault": f"a variable could not be read: {message_of(error)}"}
        changed = {name: snapshot for name, snapshot in now.items() if snapshot != self.seen.get(name)}
        self.seen = now
        return {**outcome, "changed": changed} if changed else outcome

    def variable(self, name: str) -> object:
        if name not in self.variables:
            raise ValueError(f"{name} is not set.")
        return self.variables[name]

    def argument(self, wire: object) -> object:
        if not isinstance(wire, dict):
            return wire
        if "ref" in wire:
            return self.variable(wire["ref"])
        if "hex" in wire:
            return bytes.fromhex(wire["hex"])
        return Typed(wire["dtype"], decode(wire["dtype"], wire["value"]))

    def invoke(self, step: dict[str, Any]) -> dict[str, Any]:
        try:
            target = [self.variable(step["on"])] if "on" in step else []
            call = CALLS[type(target[0]).__name__ if target else None].get(step["call"])
            if call is None:
                return {"unsupported": True}
            given = call(*target, *map(self.argument, step.get("args", [])))
        except (Unsupported, AttributeError) as lack:
            return {"unsupported": True, "message": message_of(lack)}
        except REFUSALS as error:
            return {"error": True, "message": message_of(error)}
        if type(given).__name__ not in SNAPSHOTTERS:
            return {} if given is None else {"result": given}
        if "as" in step:
            self.variables[step["as"]] = given
        return {}
