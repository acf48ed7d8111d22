import type { Complex } from '../../api/index.js';

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** A power of two that brings the parts away from both ends of the range, where a sum or a product fails. */
function scaleFor({ re, im }: Complex): number {
  const size = Math.max(Math.abs(re), Math.abs(im));
  return size > 2 ** 1022 ? 0.5 : size < 2 ** -960 ? 2 ** 106 : 1;
}

/** Smith's method on scaled operands, which overflows only if the quotient does. */
export function divide(a: Complex, b: Complex): Complex {
  if (b.im === 0) return { re: a.re / b.re, im: a.im / b.re };
  const [top, bottom] = [scaleFor(a), scaleFor(b)];
  // Multiplying both by -i swaps the parts, so that the divisor's larger part is always the real one.
  const swap = Math.abs(b.re) < Math.abs(b.im);
  const re = (swap ? a.im : a.re) * top;
  const im = (swap ? -a.re : a.im) * top;
  const large = (swap ? b.im : b.re) * bottom;
  const small = (swap ? -b.re : b.im) * bottom;
  const ratio = small / large;
  const divisor = large + small * ratio;
  const scale = bottom / top;
  return { re: ((re + im * ratio) / divisor) * scale, im: ((im - re * ratio) / divisor) * scale };
}

function polar(radius: number, angle: number): Complex {
  return { re: radius * Math.cos(angle), im: angle === 0 ? angle : radius * Math.sin(angle) };
}

export function exponential({ re, im }: Complex): Complex {
  return polar(Math.exp(re), im);
}

/** Small whole powers are multiplied out, which keeps i squared at exactly -1. */
export function power(base: Complex, exponent: number): Complex {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) {
    return polar(Math.hypot(base.re, base.im) ** exponent, Math.atan2(base.im, base.re) * exponent);
  }
  let result: Complex = { re: 1, im: 0 };
  let square = exponent < 0 ? divide(result, base) : base;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) result = multiply(result, square);
    square = multiply(square, square);
  }
  return result;
}
