import type { Complex } from '../../api/index.js';

export function multiply_cd(a: number, b: number, c: number, d: number): Complex {
  return { re: a * c - b * d, im: a * d + b * c };
}

/** Each product is rounded to single precision before it is added. */
export function multiply_cf(a: number, b: number, c: number, d: number): Complex {
  const round = Math.fround;
  return { re: round(round(a * c) - round(b * d)), im: round(round(a * d) + round(b * c)) };
}

/** Smith's method, which does not square the divisor and so does not overflow early. */
export function divide_cd(a: number, b: number, c: number, d: number): Complex {
  if (d === 0) return { re: a / c, im: b / c };
  if (Math.abs(c) < Math.abs(d)) {
    const ratio = c / d;
    const scale = c * ratio + d;
    return { re: (a * ratio + b) / scale, im: (b * ratio - a) / scale };
  }
  const ratio = d / c;
  const scale = d * ratio + c;
  return { re: (b * ratio + a) / scale, im: (b - a * ratio) / scale };
}

/** Worked in double precision, where the squares of singles cannot overflow. */
export function divide_cf(a: number, b: number, c: number, d: number): Complex {
  if (d === 0) return { re: Math.fround(a / c), im: Math.fround(b / c) };
  const scale = c * c + d * d;
  return { re: Math.fround((a * c + b * d) / scale), im: Math.fround((b * c - a * d) / scale) };
}
