"""The allocations, and the views and numbers that requests describe."""

import itertools
from typing import Any

from arithmetic import cast

import torch
from torch import Tensor

# PyTorch has no unsigned integers wider than a byte, or from 2.3 on has them without arithmetic.
DTYPES = {
    "ComplexDouble": torch.complex128,
    "ComplexFloat": torch.complex64,
    "Double": torch.float64,
    "Float": torch.float32,
    "Int64": torch.int64,
    "Int32": torch.int32,
    "Int16": torch.int16,
    "Bool": torch.bool,
}

Operand = dict[str, Any]

allocations: dict[int, Tensor] = {}
ids = itertools.count()


def hold(flat: Tensor) -> int:
    key = next(ids)
    allocations[key] = flat
    return key


def index(tensor: Tensor, indices: list[int | list[int]]) -> Tensor:
    return torch.atleast_1d(tensor[tuple(slice(*i) if isinstance(i, list) else i for i in indices)])


LAYOUT_CALLS = {
    "strided": Tensor.as_strided,
    "permute": Tensor.permute,
    "reshape": Tensor.view,
    "index": index,
}


def forwards(view: Operand) -> Tensor:
    tensor = allocations[view["allocation"]]
    for name, *args in view["calls"]:
        tensor = LAYOUT_CALLS[name](tensor, *args)
    return tensor


def load(operand: Operand) -> Tensor:
    """Shares the allocation's memory unless an axis is reversed."""
    if "hex" in operand:
        return torch.frombuffer(bytearray.fromhex(operand["hex"]), dtype=DTYPES[operand["dtype"]])
    tensor = forwards(operand)
    return tensor.flip(operand["reversed"]) if operand["reversed"] else tensor


def store(view: Operand, value: Tensor) -> None:
    """Casts and broadcasts."""
    out = forwards(view)
    value = cast(value, out.dtype)
    out.copy_(value.expand(out.shape).flip(view["reversed"]) if view["reversed"] else value)
