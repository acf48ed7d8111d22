"""What the jobs of NumPy and of Cytnx share."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

Tensor = TypeVar("Tensor")

# Takes the operands and the size in, untimed, and gives the call to time.
Job = Callable[[list[Any], int], Callable[[], object]]


def on_operands(work: Callable[..., object]) -> Job:
    return lambda operands, _size: partial(work, *operands)


def with_size(work: Callable[..., object]) -> Job:
    return lambda operands, size: partial(work, *operands, size)


def set_each(matrix: Tensor, n: int) -> Tensor:
    for i in range(n):
        for j in range(n):
            matrix[i, j] = i - j
    return matrix


def rebuilt(values: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Singular values, and below them the matrix that the three factors give back."""
    return np.vstack([values, left * values @ right])


def add_repeatedly(a: Tensor, b: Tensor, count: int) -> Tensor:
    for _ in range(count):
        a = a + b
    return a


def fill_constant(operands: list[Tensor], _size: int) -> Callable[[], Tensor]:
    [a], calls = operands, itertools.count(1)

    def call() -> Tensor:
        a.fill(next(calls) + 0.1)
        return a

    return call
