"""NumPy on the line protocol, as a template for a subject of your own. See docs/protocol.md.

    npx tensorshift parity reference "exec:python3 examples/subjects/numpy_subject.py"

Add a call to MAKERS or METHODS and it is tested. Any other is answered as unsupported.
"""

import json
import math
import operator
import sys
from collections.abc import Callable
from typing import Any

import numpy
from numpy import ndarray

DTYPES = {"Double": "float64", "Float": "float32", "Int64": "int64", "Int32": "int32", "Int16": "int16"}
NAMES = {code: name for name, code in DTYPES.items()}


class Unsupported(Exception):
    """This subject lacks the call, or lacks it for these arguments."""


def dtype_of(name: str) -> str:
    if name not in DTYPES:
        raise Unsupported(f"There is no {name}.")
    return DTYPES[name]


def decode(name: str, value: float | str) -> float:
    return float(value) if dtype_of(name).startswith("float") else int(value)


def encode(name: str, value: float) -> float | str:
    if isinstance(value, int):
        return str(value) if name == "Int64" else value
    if value == 0 and math.copysign(1, value) < 0:
        return "-0"
    return value if math.isfinite(value) else json.dumps(value)  # "NaN", "Infinity" or "-Infinity"


def snapshot(x: ndarray) -> dict[str, Any]:
    """It leaves out `contiguous`, which NumPy defines in another way."""
    name = NAMES[x.dtype.name]
    values = [encode(name, value) for value in x.ravel().tolist()]
    return {"kind": "Tensor", "dtype": name, "shape": x.shape, "values": values}


def refuse_if(condition: bool, cause: str) -> None:
    if condition:
        raise ValueError(cause)


def checked(shape: list[int]) -> list[int]:
    refuse_if(min(shape, default=0) < 1, "A tensor has at least one axis, and none is empty.")
    return shape


def from_values(name: str, shape: list[int], values: list[Any]) -> ndarray:
    return numpy.array([decode(name, value) for value in values], dtype_of(name)).reshape(checked(shape))


def permute(x: ndarray, axes: list[int]) -> ndarray:
    refuse_if(sorted(axes) != list(range(x.ndim)), "Each axis must be named once.")
    return x.transpose(axes)


def at(x: ndarray, locator: list[int]) -> dict[str, Any]:
    refuse_if(len(locator) != x.ndim or min(locator) < 0, "There is no such element.")
    name = NAMES[x.dtype.name]
    return {"dtype": name, "value": encode(name, x[tuple(locator)].item())}


def alike(x: ndarray, other: ndarray) -> ndarray:
    if other.dtype != x.dtype:
        raise Unsupported("NumPy promotes and casts by other rules.")
    return other


def arithmetic(apply: Callable[[ndarray, ndarray], ndarray]) -> Callable[[ndarray, ndarray], ndarray]:
    def call(x: ndarray, other: ndarray) -> ndarray:
        refuse_if(other.shape not in (x.shape, (1,)) and x.shape != (1,), "The shapes differ.")
        return apply(x, alike(x, other))

    return call


MAKERS: dict[str, Callable[..., Any]] = {
    "zeros": lambda shape, name: numpy.zeros(checked(shape), dtype_of(name)),
    "ones": lambda shape, name: numpy.ones(checked(shape), dtype_of(name)),
    "Tensor.from_values": from_values,
}
METHODS: dict[str, Callable[..., Any]] = {
    "permute": permute,
    "clone": numpy.copy,
    "at": at,
    "fill": lambda x, number: x.fill(alike(x, number)[0]),
    "Abs": numpy.abs,
    "Add": arithmetic(operator.add),
    "Sub": arithmetic(operator.sub),
    "Mul": arithmetic(operator.mul),
}

variables: dict[str, ndarray] = {}
seen: dict[str, dict[str, Any]] = {}


def argument(wire: object) -> object:
    if isinstance(wire, dict) and "ref" in wire:
        return variables[wire["ref"]]
    if isinstance(wire, dict) and "value" in wire:
        return from_values(wire["dtype"], [1], [wire["value"]])
    return wire


def answer(step: dict[str, Any]) -> dict[str, Any]:
    if step["call"] == "reset":
        variables.clear()
        seen.clear()
        return {}
    call = (METHODS if "on" in step else MAKERS).get(step["call"])
    if call is None:
        return {"unsupported": True}
    try:
        target = [variables[step["on"]]] if "on" in step else []
        given = call(*target, *map(argument, step.get("args", [])))
    except Unsupported as lack:
        return {"unsupported": True, "message": str(lack)}
    except (ValueError, TypeError, LookupError) as refusal:
        return {"error": True, "message": str(refusal)}
    if isinstance(given, ndarray) and "as" in step:
        variables[step["as"]] = given
    # Every variable is looked at, because a write through one may show in another.
    changed = {name: now for name, x in variables.items() if (now := snapshot(x)) != seen.get(name)}
    seen.update(changed)
    return {"changed": changed, **({"result": given} if isinstance(given, dict) else {})}


numpy.seterr(all="ignore")
for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
