"""The protocol's arguments as a user of the Python package would write them."""

from typing import Any

import cytnx
import numpy
from snapshots import BOND_TYPES
from values import Typed


class Unsupported(Exception):
    """The Python API has no such call, or no such form of it."""


def plain(operand: object) -> object:
    """For writing, where only a number's value counts. A Scalar would go through a double."""
    return operand.value if isinstance(operand, Typed) else operand


def typed(operand: object) -> object:
    """For arithmetic, where a number's dtype counts as well."""
    if not isinstance(operand, Typed):
        return operand
    if operand.dtype in ("ComplexDouble", "Double", "Int64"):
        return operand.value
    if hasattr(cytnx, "Scalar"):
        return operand.scalar()
    name = {"ComplexFloat": "complex64", "Float": "float32", "Bool": "bool_"}.get(operand.dtype)
    return getattr(numpy, name or operand.dtype.lower())(operand.value)


def compared(operand: object) -> object:
    """`==` takes no Scalar. Single precision changes the right answer, and an integer's dtype does not."""
    single = {"Float": numpy.float32, "ComplexFloat": numpy.complex64}
    if isinstance(operand, Typed) and operand.dtype in single:
        return single[operand.dtype](operand.value)
    return plain(operand)


def key(accessors: list[Any]) -> tuple[int | slice, ...]:
    if any(isinstance(accessor, list) for accessor in accessors):
        raise Unsupported("Python takes no list of indices.")
    return tuple(
        slice(*(int(part) if part.strip() else None for part in accessor.split(":")))
        if isinstance(accessor, str)
        else accessor
        for accessor in accessors
    )


def element_key(tensor: cytnx.Tensor, locator: list[int]) -> tuple[int, ...]:
    if len(locator) < tensor.rank():
        raise Unsupported("With fewer indices than axes, brackets mean a slice.")
    return tuple(locator)


def strict(locator: list[int]) -> list[int]:
    """Python has only brackets in place of C++'s `at`, which refuses a negative index."""
    if any(index < 0 for index in locator):
        raise Unsupported("Brackets count a negative index from the end.")
    return locator


def symmetry(name: str) -> cytnx.Symmetry:
    return cytnx.Symmetry.U1() if name == "U1" else cytnx.Symmetry.Zn(int(name[1:]))


def bond(spec: dict[str, Any]) -> cytnx.Bond:
    kind = BOND_TYPES[spec.get("type", "REG")]
    if "qnums" not in spec:
        return cytnx.Bond(spec["dim"], kind)
    return cytnx.Bond(kind, spec["qnums"], spec["degs"], [symmetry(name) for name in spec["syms"]])
