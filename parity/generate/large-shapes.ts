import type { Dice } from '../calls/supply.js';

/** How large the operands of a program are. */
export interface Size {
  /** A vector has just so many. Other shapes stay on the same side of the nearest power of two. */
  readonly elements: number;
  readonly rank: number;
  /** One axis is far longer than the others. */
  readonly thin?: boolean;
}

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

/** Unless the elements are a power of two, its longer sides are odd, and so fit no tile. */
export function largeShape(draw: Dice, { elements, thin }: Size, rank: number): number[] {
  const shape: number[] = [];
  let left = elements;
  for (let axes = rank; axes > 1; axes--) {
    const even = left ** (1 / axes);
    const wanted = thin ? Math.min(even, draw.integer(2, 5)) : even * 2 ** (draw.integer(-30, 30) / 100);
    const side = Math.max(
      2,
      isPowerOfTwo(elements) ? 2 ** Math.round(Math.log2(wanted)) : Math.round(wanted),
    );
    const ragged = side > 8 && !isPowerOfTwo(elements) ? side | 1 : side;
    shape.push(ragged);
    left /= ragged;
  }
  const last = isPowerOfTwo(elements + 1) ? Math.floor(left) : Math.ceil(left);
  const ragged = rank > 1 && last > 256 && !isPowerOfTwo(elements) && !isPowerOfTwo(elements + 1);
  shape.push(Math.max(1, ragged ? last | 1 : last));
  // A product runs along the last axis.
  return thin && draw.chance(0.6) ? shape : draw.shuffled(shape);
}
