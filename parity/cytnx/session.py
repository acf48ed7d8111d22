"""Runs one program, whose steps come as the Python that statements.ts writes."""

import functools
import re
from types import CodeType
from typing import Any

import helpers
from snapshots import Snapshot, snapshot_of
from values import typed_result

Statement = dict[str, Any]
Observation = dict[str, Any]

CAUSE = re.compile(r"# error: (.*)")


def message_of(error: Exception) -> str:
    """Cytnx wraps the cause in a C++ signature and a file name."""
    cause = CAUSE.search(str(error))
    return (cause[1] if cause else str(error).strip().partition("\n")[0]).strip()[:200]


@functools.lru_cache(maxsize=64)
def compiled(code: str, mode: str) -> CodeType:
    return compile(code, "<step>", mode)


class Session:
    def __init__(self) -> None:
        self.variables: dict[str, object] = {}
        self.names: dict[str, str] = {}
        self.seen: dict[str, Snapshot] = {}

    def step(self, statement: Statement) -> Observation:
        outcome = self.invoke(statement)
        try:
            now = {self.names[name]: snapshot_of(variable) for name, variable in self.variables.items()}
        except Exception as error:
            return {"fault": f"a variable could not be read: {message_of(error)}"}
        changed = {name: snapshot for name, snapshot in now.items() if snapshot != self.seen.get(name)}
        self.seen = now
        return {**outcome, "changed": changed} if changed else outcome

    def run(self, code: str, mode: str = "eval") -> Any:  # noqa: ANN401
        return eval(compiled(code, mode), vars(helpers), self.variables)

    def invoke(self, statement: Statement) -> Observation:
        lack = statement.get("unsupported", {})
        try:
            if "if" in lack and self.run(lack["if"]):
                return {"unsupported": True, "message": lack["because"]}
            return self.carry_out(statement)
        except AttributeError as error:
            return {"unsupported": True, "message": message_of(error)}
        except Exception as error:
            if "raising" in lack and lack["raising"] in str(error):
                return {"unsupported": True, "message": lack["because"]}
            return {"error": True, "message": message_of(error)}

    def carry_out(self, statement: Statement) -> Observation:
        gives = statement.get("gives")
        given = self.run(statement["code"], "eval" if gives else "exec")
        if gives is None:
            return {}
        if gives == "element":
            return {"result": typed_result(self.variables[statement["target"]].dtype(), given)}
        if "listOf" in statement:
            if len(given) != statement["listOf"]:
                return {"result": f"a list of {len(given)}, not of {statement['listOf']}"}
            return self.keep(statement, given)
        # Python falls back on its own `!=`, and NumPy on its own arithmetic, where Cytnx has none.
        if type(given).__name__ != gives:
            return {"result": given if isinstance(given, bool) else f"a {type(given).__name__}"}
        if gives in ("bool", "str", "bytes"):
            return {"result": {"hex": given.hex()} if gives == "bytes" else given}
        return self.keep(statement, [given])

    def keep(self, statement: Statement, made: list) -> Observation:
        self.variables.update(zip(statement["into"], made, strict=False))
        self.names.update(zip(statement["into"], statement["as"], strict=True))
        return {}


def run_unobserved(program: list[Statement]) -> None:
    session = Session()
    for statement in program:
        session.invoke(statement)
