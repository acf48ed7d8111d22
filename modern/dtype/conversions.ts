import type { Dtype, Kind } from './dtype.js';

type Conversions = Pick<Dtype, 'fromFloat' | 'fromInteger' | 'fromBigInt'>;
type Round = (value: number) => number;

/**
 * A double that any narrower float rounds as it would round the integer itself. Going through the nearest
 * double would round twice, so the bits that do not fit are folded into the last one that does.
 */
function roundToOdd(value: bigint): number {
  const nearest = Number(value);
  if (Number.isSafeInteger(nearest)) return nearest;
  const size = value < 0n ? -value : value;
  const extra = BigInt(size.toString(2).length - 53);
  const kept = size >> extra;
  return Math.sign(nearest) * Number((kept << extra === size ? kept : kept | 1n) << extra);
}

function floatConversions(bits: number, round: Round): Conversions {
  return {
    fromFloat: round,
    fromInteger: round,
    fromBigInt: bits === 64 ? (value) => Number(value) : (value) => round(roundToOdd(value)),
  };
}

function complexConversions(bits: number, round: Round): Conversions {
  const { fromBigInt } = floatConversions(bits, round);
  const fromFloat = (value: number): { re: number; im: number } => ({ re: round(value), im: 0 });
  return { fromFloat, fromInteger: fromFloat, fromBigInt: (value) => fromFloat(Number(fromBigInt(value))) };
}

function numberConversions(bits: number, signed: boolean): Conversions {
  const spare = 32 - bits;
  const wrap: Round = signed ? (value) => (value << spare) >> spare : (value) => (value << spare) >>> spare;
  const least = signed ? -(2 ** (bits - 1)) : 0;
  const most = least + 2 ** bits - 1;
  return {
    fromFloat: (value) => (value <= least ? least : value >= most ? most : wrap(value)),
    fromInteger: wrap,
    fromBigInt: (value) => wrap(Number(BigInt.asIntN(32, value))),
  };
}

function bigintConversions(bits: number, signed: boolean): Conversions {
  const wrap = signed
    ? (value: bigint): bigint => BigInt.asIntN(bits, value)
    : (value: bigint): bigint => BigInt.asUintN(bits, value);
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const most = least + (1n << BigInt(bits)) - 1n;
  const [low, high] = [Number(least), Number(most)];
  return {
    fromFloat: (value) => (value <= low ? least : value >= high ? most : BigInt(Math.trunc(value) || 0)),
    fromInteger: (value) => wrap(BigInt(value)),
    fromBigInt: wrap,
  };
}

const boolConversions: Conversions = {
  fromFloat: (value) => value !== 0,
  fromInteger: (value) => value !== 0,
  fromBigInt: (value) => value !== 0n,
};

export function conversionsFor(kind: Kind, bits: number, round: Round): Conversions {
  if (kind === 'bool') return boolConversions;
  if (kind === 'float') return floatConversions(bits, round);
  if (kind === 'complex') return complexConversions(bits, round);
  return (bits <= 32 ? numberConversions : bigintConversions)(bits, kind === 'signed');
}
