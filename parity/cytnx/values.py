"""Numbers between the protocol and Cytnx, with neither their value nor their dtype changed on the way."""

import math
from typing import Any, NamedTuple

import cytnx

Number = bool | int | float | complex
Encoded = bool | int | float | str | list[float | str]

NAMES = "ComplexDouble ComplexFloat Double Float Int64 Uint64 Int32 Uint32 Int16 Uint16 Bool".split()
DTYPES = {name: int(getattr(cytnx.Type, name)) for name in NAMES}
NAME_OF = {dtype: name for name, dtype in DTYPES.items()}


def decode(dtype: str, value: Encoded) -> Number:
    if dtype.startswith("Complex"):
        return complex(float(value[0]), float(value[1]))
    return float(value) if dtype in ("Double", "Float") else bool(value) if dtype == "Bool" else int(value)


def encode_float(value: float) -> float | str:
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return "-0" if value == 0 and math.copysign(1, value) < 0 else value


def encode(dtype: str, value: Number) -> Encoded:
    if dtype.startswith("Complex"):
        return [encode_float(value.real), encode_float(value.imag)]
    if dtype in ("Double", "Float"):
        return encode_float(value)
    return str(value) if dtype.endswith("64") else value


class Typed(NamedTuple):
    """A typed number of the protocol."""

    dtype: str
    value: Number

    def scalar(self) -> "cytnx.Scalar":
        """Only a Scalar carries the dtype into arithmetic: every NumPy integer is taken as an Int64."""
        return cytnx.Scalar(self.value).astype(DTYPES[self.dtype])


def typed_result(dtype_id: int, value: Number) -> dict[str, Any]:
    dtype = NAME_OF[dtype_id]
    return {"dtype": dtype, "value": encode(dtype, value)}


def value_of(scalar: "cytnx.Scalar") -> Number:
    dtype = NAME_OF[scalar.dtype()]
    if dtype.startswith("Complex"):
        return complex(scalar)
    if dtype in ("Double", "Float"):
        return float(scalar)
    # int() of a Scalar goes through Int64.
    return bool(int(scalar)) if dtype == "Bool" else int(scalar) % 2**64 if dtype == "Uint64" else int(scalar)
