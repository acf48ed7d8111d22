"""What Node can ask for. It has checked the arguments, and made `out` with the result's dtype and shape."""

import functools
import os
from typing import Any

import arithmetic
from views import DTYPES, Operand, allocations, hold, load, store

import torch
from torch import Tensor


def greet() -> dict[str, Any]:
    if not hasattr(torch, "frombuffer"):
        raise ImportError(f"PyTorch {torch.__version__} is too old. Install 1.13 or later.")
    return {"version": torch.__version__, "pid": os.getpid(), "dtypes": list(DTYPES)}


def allocate(dtype: str, size: int) -> int:
    return hold(torch.zeros(size, dtype=DTYPES[dtype]))


def free(keys: list[int]) -> None:
    for key in keys:
        allocations.pop(key, None)


def count() -> int:
    return len(allocations)


def grow(key: int, size: int) -> None:
    """Doubles the room, so that appending takes linear time. The spare elements stay zero."""
    flat = allocations[key]
    if size > len(flat):
        allocations[key] = torch.cat([flat, flat.new_zeros(max(size - len(flat), len(flat)))])


def read(key: int, start: int, length: int) -> bytearray:
    flat = allocations[key]
    data = bytearray(length * flat.element_size())
    torch.frombuffer(data, dtype=flat.dtype).copy_(flat[start : start + length])
    return data


def write(key: int, start: int, data: bytearray) -> None:
    flat = allocations[key]
    # A file may hold any byte for true, and PyTorch's Bool only 1.
    values = torch.frombuffer(data, dtype=torch.uint8 if flat.dtype == torch.bool else flat.dtype)
    flat[start : start + len(values)] = values


def copy(out: Operand, source: Operand) -> None:
    store(out, load(source))


def unary(name: str, out: Operand, source: Operand) -> None:
    store(out, arithmetic.unary(name, load(source)))


def binary(name: str, out: Operand, left: Operand, right: Operand, common: str) -> None:
    store(out, arithmetic.binary(name, load(left).to(DTYPES[common]), load(right).to(DTYPES[common])))


def power(out: Operand, base: Operand, exponent: Operand) -> None:
    store(out, arithmetic.power(load(base), load(exponent).item()))


def reduce(name: str, out: Operand, source: Operand) -> None:
    store(out, arithmetic.reduce(name, load(source).flatten()))


def matmul(out: Operand, left: Operand, right: Operand) -> None:
    store(out, arithmetic.matmul(load(left), load(right)))


def gather(out: Operand, source: Operand, lists: list[list[int] | None]) -> None:
    picked = load(source)
    for axis, indices in enumerate(lists):
        if indices:
            picked = picked.index_select(axis, torch.tensor(indices))
    store(out, picked)


def scatter(out: Operand, lists: list[list[int] | None], source: Operand) -> None:
    target = load(out)
    axes = [indices or range(length) for indices, length in zip(lists, target.shape, strict=True)]
    values = load(source).expand([len(indices) for indices in axes])
    grid = []
    for axis, indices in enumerate(axes):
        # PyTorch does not say which write wins where an index repeats, so only the last is made.
        last = {index: place for place, index in enumerate(indices)}
        if len(last) < len(indices):
            values = values.index_select(axis, torch.tensor(list(last.values())))
        grid.append(torch.tensor(list(last)))
    target[torch.meshgrid(*grid, indexing="ij")] = values
    store(out, target)


def decode(argument: object) -> object:
    if isinstance(argument, list):
        return [decode(member) for member in argument]
    if not isinstance(argument, dict):
        return argument
    if "allocation" in argument:
        return load(argument)
    return int(argument["int"]) if "int" in argument else float(argument["float"])


def tensors_in(result: object) -> list[Tensor]:
    if isinstance(result, (tuple, list)):
        return [tensor for member in result for tensor in tensors_in(member)]
    if isinstance(result, (bool, int, float)):
        return [torch.tensor(result, dtype=type(result))]
    if not isinstance(result, Tensor):
        raise TypeError(f"it returned {type(result).__name__}, not tensors or numbers.")
    if result.dtype not in DTYPES.values():
        raise TypeError(f"it returned {result.dtype}, which is no dtype of tensorshift's.")
    if result.numel() == 0:
        raise ValueError(f"it returned shape {list(result.shape)}, and a tensor cannot be empty.")
    return [result]


def call(name: str, args: list[Any], keywords: list[tuple[str, Any]]) -> list[dict[str, Any]]:
    function = functools.reduce(getattr, name.split("."), torch)
    results = tensors_in(function(*decode(args), **{key: decode(value) for key, value in keywords}))
    # A result may be a view of an argument, which Node would not know.
    copies = [torch.empty(result.shape, dtype=result.dtype).copy_(result.detach()) for result in results]
    names = {dtype: name for name, dtype in DTYPES.items()}
    return [{"id": hold(x.view(-1)), "dtype": names[x.dtype], "shape": list(x.shape) or [1]} for x in copies]
