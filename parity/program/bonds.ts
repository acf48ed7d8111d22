import { sameList } from './lists.js';
import type { BondSnapshot } from './types.js';

function sameBond(
  { type, dim, qnums = [], degs = [], syms = [] }: BondSnapshot,
  other: BondSnapshot,
): boolean {
  const otherQnums = other.qnums ?? [];
  const sameCharges =
    qnums.length === otherQnums.length && qnums.every((charges, i) => sameList(charges, otherQnums[i]));
  return (
    type === other.type &&
    dim === other.dim &&
    sameCharges &&
    sameList(degs, other.degs ?? []) &&
    sameList(syms, other.syms ?? [])
  );
}

export function sameBonds(left: readonly BondSnapshot[], right: readonly BondSnapshot[]): boolean {
  return left.length === right.length && left.every((bond, i) => sameBond(bond, right[i]));
}
