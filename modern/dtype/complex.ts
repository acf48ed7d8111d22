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

/** As C has it: JavaScript gives NaN for 1 to the power of NaN, and for 1 or -1 to an infinite power. */
export function realPower(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/**
 * A point on the unit circle times a radius, given as `radius(1)`. Where that overflows a part may still be
 * finite, so it is multiplied four times by the fourth root, `radius(1 / 4)`.
 */
function polar(radius: (share: number) => number, cos: number, sin: number): Complex {
  const whole = radius(1);
  // Even where the angle is unknown.
  if (whole === 0) return { re: 0 * (cos || 0), im: 0 * (sin || 0) };
  if (Number.isFinite(whole)) return { re: whole * cos, im: whole * sin };
  const root = radius(1 / 4);
  const stretch = (part: number): number => (part === 0 ? part : part * root * root * root * root);
  return { re: stretch(cos), im: stretch(sin) };
}

export function exponential({ re, im }: Complex): Complex {
  const radius = Math.exp(re);
  if (radius > 0 && radius < Infinity) return { re: radius * Math.cos(im), im: radius * Math.sin(im) };
  return polar((share) => Math.exp(re * share), Math.cos(im), Math.sin(im));
}

/** The angle is counted in half turns, which cannot overflow and are exact on the axes. */
function polarPower(base: Complex, exponent: number): Complex {
  const angle = Math.atan2(base.im, base.re) / Math.PI;
  const halfTurns = angle === 0 ? angle : (angle * exponent) % 2;
  const quarter = Math.round(2 * halfTurns);
  const rest = (halfTurns - quarter / 2) * Math.PI;
  const [cos, sin] = [Math.cos(rest), Math.sin(rest)];
  const turned = [cos, 0 - sin, -cos, sin];
  const scale = scaleFor(base);
  const size = Math.hypot(base.re * scale, base.im * scale);
  return polar(
    (share) => realPower(size, exponent * share) * realPower(scale, -exponent * share),
    turned[quarter & 3],
    turned[(quarter + 3) & 3],
  );
}

/** Small whole powers are multiplied out, which keeps those of whole numbers exact. */
export function power(base: Complex, exponent: number): Complex {
  if (base.re === -1 && base.im === 0 && Math.abs(exponent) === Infinity) return { re: 1, im: 0 };
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return polarPower(base, exponent);
  let result: Complex = { re: 1, im: 0 };
  let square = exponent < 0 ? divide(result, base) : base;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) result = multiply(result, square);
    square = multiply(square, square);
  }
  // A product on the way can overflow where the result, or one of its parts, does not.
  return Number.isFinite(result.re) && Number.isFinite(result.im) ? result : polarPower(base, exponent);
}
