"""Complex arithmetic on the parts, in double precision.

PyTorch's own sum spreads an infinity in one part to the other as NaN, and its quotient and magnitude overflow
with the squares of the parts.
"""

import math
from collections.abc import Callable

import torch
from torch import Tensor


def multiply(a: Tensor, b: Tensor) -> Tensor:
    return torch.complex(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def scale_for(z: Tensor) -> Tensor:
    """A power of two that brings the parts away from both ends of the range."""
    size = torch.maximum(z.real.abs(), z.imag.abs())
    return torch.ones_like(size).masked_fill(size > 2.0**1022, 0.5).masked_fill(size < 2.0**-960, 2.0**106)


def divide(a: Tensor, b: Tensor) -> Tensor:
    """Smith's method. Both are turned by -i where that makes the divisor's real part the larger one."""
    turn = b.real.abs() < b.imag.abs()

    def prepared(z: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        scale = scale_for(z)
        return torch.where(turn, z.imag, z.real) * scale, torch.where(turn, -z.real, z.imag) * scale, scale

    (re, im, top), (large, small, bottom) = prepared(a), prepared(b)
    ratio = small / large
    divisor, scale = large + small * ratio, bottom / top
    general = torch.complex((re + im * ratio) / divisor * scale, (im - re * ratio) / divisor * scale)
    return torch.where(b.imag == 0, torch.complex(a.real / b.real, a.imag / b.real), general)


def binary(name: str, a: Tensor, b: Tensor) -> Tensor:
    if name == "equal":
        return (a.real == b.real) & (a.imag == b.imag)
    if name in ("add", "sub"):
        on_parts = getattr(torch, name)
        return torch.complex(on_parts(a.real, b.real), on_parts(a.imag, b.imag))
    return multiply(a, b) if name == "mul" else divide(a, b)


def magnitude(z: Tensor) -> Tensor:
    return torch.hypot(z.real, z.imag)


def polar(radius: Callable[[float], Tensor], cos: Tensor, sin: Tensor) -> Tensor:
    """Where radius(1) overflows a part may be finite, so it is multiplied four times by radius(1 / 4)."""
    whole, root = radius(1.0), radius(0.25)

    def stretch(part: Tensor) -> Tensor:
        large = torch.where(part == 0, part, part * root * root * root * root)
        return torch.where(whole.isfinite(), whole * torch.where(whole == 0, part.nan_to_num(), part), large)

    return torch.complex(stretch(cos), stretch(sin))


def polar_power(base: Tensor, exponent: float) -> Tensor:
    """The angle is counted in half turns, which cannot overflow and are exact on the axes."""
    angle = torch.atan2(base.imag, base.real) / math.pi
    half_turns = torch.where(angle == 0, angle, (angle * exponent).fmod(2))
    quarter = (2 * half_turns).round()
    rest = (half_turns - quarter / 2) * math.pi
    turned = torch.stack([rest.cos(), 0 - rest.sin(), -rest.cos(), rest.sin()])
    place = quarter.nan_to_num().long().unsqueeze(0)
    scale = scale_for(base)
    size = torch.hypot(base.real * scale, base.imag * scale)

    def radius(share: float) -> Tensor:
        powers = torch.full_like(size, exponent * share)
        return size.pow(powers) * scale.pow(-powers)

    return polar(radius, turned.gather(0, place & 3)[0], turned.gather(0, (place + 3) & 3)[0])


def power(base: Tensor, exponent: float) -> Tensor:
    """Small whole powers are multiplied out, which keeps those of whole numbers exact."""
    if math.isinf(exponent):
        return torch.where(base == -1, torch.ones_like(base), polar_power(base, exponent))
    if not exponent.is_integer() or abs(exponent) > 64:
        return polar_power(base, exponent)
    result = torch.ones_like(base)
    square = divide(result, base) if exponent < 0 else base
    for bit in reversed(f"{int(abs(exponent)):b}"):
        if bit == "1":
            result = multiply(result, square)
        square = multiply(square, square)
    finite = result.isfinite()
    return result if finite.all() else torch.where(finite, result, polar_power(base, exponent))


UNARY = {
    "neg": lambda z: torch.complex(-z.real, -z.imag),
    "conj": lambda z: torch.complex(z.real, -z.imag),
    "real": torch.real,
    "imag": torch.imag,
    "abs": magnitude,
    "exp": lambda z: polar(lambda share: (z.real * share).exp(), z.imag.cos(), z.imag.sin()),
}
