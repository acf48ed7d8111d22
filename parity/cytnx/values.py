"""Cytnx's numbers as the protocol spells them."""

import base64
import math
from typing import Any

import cytnx
import numpy

Encoded = bool | int | float | str | list[float | str]

LONGEST_LIST = 64
NAMES = "ComplexDouble ComplexFloat Double Float Int64 Uint64 Int32 Uint32 Int16 Uint16 Bool".split()
NAME_OF = {int(getattr(cytnx.Type, name)): name for name in NAMES}


def encode_float(value: float) -> float | str:
    if math.isfinite(value):
        return "-0" if value == 0 and math.copysign(1, value) < 0 else value
    return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


def encode(dtype: str, values: list[Any]) -> list[Encoded]:
    if dtype.startswith("Complex"):
        return [[encode_float(value.real), encode_float(value.imag)] for value in values]
    if dtype in ("Double", "Float"):
        return list(map(encode_float, values))
    return list(map(str, values)) if dtype.endswith("64") else values


def listed(dtype: str, values: list[Any]) -> list[Encoded] | dict[str, str]:
    """A snapshot's values, packed if they are many."""
    if len(values) <= LONGEST_LIST:
        return encode(dtype, values)
    lanes = (
        "<c16" if dtype.startswith("Complex") else {"Int64": "<i8", "Uint64": "<u8", "Bool": "u1"}.get(dtype)
    )
    return {"base64": base64.b64encode(numpy.fromiter(values, lanes or "<f8", len(values)).data).decode()}


def typed_result(dtype_id: int, value: complex) -> dict[str, Any]:
    dtype = NAME_OF[dtype_id]
    return {"dtype": dtype, "value": encode(dtype, [value])[0]}
