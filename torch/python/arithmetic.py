"""The modern design's arithmetic in PyTorch's operations. Each detour is a place where the two differ."""

import operator

import complex_arithmetic

import torch
from torch import Tensor

# Longer sums are added in double precision, and longer products in halves.
SHORT_SUM = 64
SHORT_PRODUCT = 1024

ORDINARY = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "equal": operator.eq,
    "less": operator.lt,
}


def is_inexact(dtype: torch.dtype) -> bool:
    return dtype.is_floating_point or dtype.is_complex


def widen(x: Tensor) -> Tensor:
    return x.to(torch.complex128 if x.is_complex() else torch.float64)


def cast(x: Tensor, dtype: torch.dtype) -> Tensor:
    """A float saturates in an integer dtype, and NaN gives 0. PyTorch leaves both to the processor."""
    if not x.is_floating_point() or is_inexact(dtype) or dtype == torch.bool:
        return x.to(dtype)
    limits = torch.iinfo(dtype)
    x = widen(x)
    low, high = x <= float(limits.min), x >= float(limits.max)
    inside = x.masked_fill(low | high | x.isnan(), 0).to(dtype)
    return inside.masked_fill(low, limits.min).masked_fill(high, limits.max)


def divide_integers(name: str, a: Tensor, b: Tensor) -> Tensor:
    if not b.all():
        raise ZeroDivisionError("cannot divide an integer by zero.")
    # The processor traps on the least Int64 over -1.
    negates = b == -1
    b = b.masked_fill(negates, 1)
    if name == "mod":
        return torch.fmod(a, b)
    return torch.div(torch.where(negates, -a, a), b, rounding_mode="trunc")


def remainder(a: Tensor, b: Tensor) -> Tensor:
    """The vectorised fmod gives NaN where the quotient overflows, so multiples of b are taken off first."""
    a, b, stride = widen(a), widen(b), 2.0**700
    return a.fmod(b * stride * stride).fmod(b * stride).fmod(b)


def binary(name: str, a: Tensor, b: Tensor) -> Tensor:
    """The operands have one dtype, which for integers and Bool is Int64."""
    if a.is_complex():
        return complex_arithmetic.binary(name, widen(a), widen(b))
    if name in ORDINARY:
        return ORDINARY[name](a, b)
    if not a.is_floating_point():
        return divide_integers(name, a, b)
    return a / b if name == "div" else remainder(a, b)


def power(base: Tensor, exponent: float) -> Tensor:
    base = widen(base)
    if base.is_complex():
        return complex_arithmetic.power(base, exponent)
    # Given a number, PyTorch takes short cuts such as sqrt, which differ at -0 and -Infinity.
    result = base.pow(torch.full_like(base, exponent))
    if result.isinf().any():
        # The vector kernel overflows just short of the largest number. A strided operand gets the scalar one.
        result = base.pow(base.new_full((*base.shape, 2), exponent)[..., 0])
    return result


def unary(name: str, x: Tensor) -> Tensor:
    if x.is_complex():
        return complex_arithmetic.UNARY[name](widen(x))
    if name == "conj" or (name == "abs" and x.dtype == torch.bool):
        return x
    return x.abs() if name == "abs" else getattr(torch, name)(widen(x))


def extreme(name: str, flat: Tensor) -> Tensor:
    nans = flat.isnan().nonzero()
    if len(nans) > 0:
        return flat[nans[0]]
    keys = flat.real if flat.is_complex() else flat
    return flat[keys.argmax() if name == "max" else keys.argmin()]


def norm(flat: Tensor) -> Tensor:
    parts = torch.view_as_real(widen(flat)) if flat.is_complex() else widen(flat)
    # The squares overflow or underflow long before the norm does. A power of two scales without rounding.
    largest = parts.abs().max().item()
    scale = 2.0**-600 if largest > 2.0**450 else 2.0**600 if largest < 2.0**-450 else 1.0
    return (parts * scale).square().sum().sqrt() / scale


def reduce(name: str, flat: Tensor) -> Tensor:
    if name == "sum":
        return (widen(flat) if is_inexact(flat.dtype) and len(flat) > SHORT_SUM else flat).sum()
    return norm(flat) if name == "norm" else extreme(name, flat)


def matmul(a: Tensor, b: Tensor) -> Tensor:
    if not is_inexact(a.dtype):
        return a.long() @ b.long()
    depth = len(b)
    if depth <= SHORT_PRODUCT:
        return a @ b
    # A BLAS may add the products in order, and its error then grows with their number.
    half = depth // 2
    return matmul(a[:, :half], b[:half]) + matmul(a[:, half:], b[half:])
