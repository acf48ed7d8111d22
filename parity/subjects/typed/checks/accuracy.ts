// Programs keep to sums that are exact and to complex numbers of moderate size. These go on from there.
import type { Complex } from '../../../../api/index.js';
import { ComplexDouble, Double, defineReduction, Int64, TypedTensor } from '../../../../modern/node.js';
import { imaginaryPart, magnitude, realPart, toComplex } from '../../../reference/numbers.js';
import { upTo } from '../../../reference/variables.js';
import { elementsOf } from '../reading.js';
import { insist } from '../ways.js';
import { type Check, insistOnValues, plainTensor } from './specimen.js';

const total = defineReduction({ name: 'total', initial: 0, generic: ({ add }) => add });

/** Of numbers from 0.1 to 1, each of which is a whole number of 2^-56. */
const exactSum = (terms: readonly number[]): number =>
  Number(terms.reduce((sum, term) => sum + BigInt(term * 2 ** 56), 0n)) * 2 ** -56;

/** A long sum is as accurate as a pairwise one, whose error grows with the logarithm of its length. */
export const longSums: Check = ({ values, pick }) => {
  const [rows, length] = [pick([1, 1, 2, 3]), Math.max(values.length, pick([70, 500, 3000, 30_001]))];
  // So few different terms that their roundings do not cancel.
  const seeds = values.slice(0, pick([1, 3, 7])).map((value) => 0.1 + ((magnitude(value) * 0.37) % 0.9 || 0));
  const dtype = pick([Double, ComplexDouble]);
  const terms = upTo(rows * length).map((index) => {
    const re = seeds[index % seeds.length];
    return dtype === Double ? re : { re, im: seeds[Math.floor(index / length) % seeds.length] };
  });
  const matrix = plainTensor(dtype, [rows, length], terms);
  const turned = matrix.transpose();
  const sums = pick([() => matrix.sum([1]), () => turned.contiguous().sum([0]), () => total(turned, [0])])();
  for (const [row, sum] of elementsOf(sums).entries())
    for (const part of [realPart, imaginaryPart]) {
      const right = exactSum(terms.slice(row * length, (row + 1) * length).map(part));
      const allowed = (Math.log2(length) + 16) * 2 ** -53 * right;
      insist(
        Math.abs(part(sum) - right) <= allowed,
        `a sum of ${length} terms is ${part(sum)}, not ${right}`,
      );
    }
};

/** Past 2^53 a range of 64-bit integers is exact, even where its step is a fraction. */
export const wideRanges: Check = ({ pick }) => {
  const start = pick([2n ** 53n + 1n, 2n ** 62n + 3n]) * pick([1n, -1n]);
  const [direction, quarters] = [pick([1n, -1n]), pick([1n, 3n, 6n])];
  const count = 24n / quarters;
  const right = upTo(Number(count)).map((index) => (4n * start + BigInt(index) * direction * quarters) / 4n);
  const range = TypedTensor.arange(Int64, start, start + 6n * direction, Number(direction * quarters) / 4);
  insistOnValues('a range past 2^53', range, [right.length], right);
};

const times = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });

function insistOnNear(what: string, tensor: TypedTensor, right: readonly Complex[]): void {
  const isNear = (part: number, wanted: number, size: number): boolean =>
    part === wanted || Math.abs(part - wanted) <= 1e-11 * Math.min(size, Number.MAX_VALUE);
  for (const [index, { re, im }] of elementsOf(tensor).map(toComplex).entries()) {
    const size = magnitude(right[index]);
    insist(isNear(re, right[index].re, size) && isNear(im, right[index].im, size), `${what} is wrong`);
  }
}

/** Scaling by a power of two is exact, so it shows what complex functions must give at the ends of the range. */
export const extremeComplexNumbers: Check = ({ values, pick }) => {
  // Parts of a few bits, the larger from 1 to 2, so that even a subnormal multiple is exact.
  const parts = values.slice(0, 8).map((value) => (Math.round(realPart(value) * 5) % 15 || 0) / 8);
  const numbers = parts.map((part, i): Complex => {
    const larger = pick([-1, 1]) * (1 + Math.abs(parts[(i + 1) % parts.length]) / 2);
    return pick([
      { re: larger, im: part },
      { re: part, im: larger },
    ]);
  });
  const shape = [numbers.length];
  const scaled = (power: number, list = numbers): TypedTensor =>
    plainTensor(
      ComplexDouble,
      shape,
      list.map((number) => times(number, 2 ** power)),
    );
  const moderate = (tensor: TypedTensor, power: number): Complex[] =>
    elementsOf(tensor).map((value) => times(toComplex(value), 2 ** power));

  const [top, bottom] = pick([
    [1023, 1023],
    [1023, 100],
    [100, 1023],
    [-1066, -1066],
    [-1066, -100],
    [-100, -1066],
  ]);
  const divisors = numbers.toReversed();
  const quotients = moderate(scaled(0).div(scaled(0, divisors)), top - bottom);
  insistOnNear(`a quotient of 2^${top} by 2^${bottom}`, scaled(top).div(scaled(bottom, divisors)), quotients);
  const [power, exponent] = pick([
    [1023, 0.5],
    [-1066, 0.5],
    [1023, -0.5],
    [682, 1.5],
    [341, 3],
  ]);
  insistOnNear(
    `a power of 2^${power}`,
    scaled(power).pow(exponent),
    moderate(scaled(0).pow(exponent), power * exponent),
  );

  const wholePower = pick([2, 8, 32, 64]);
  const eighthTurn = plainTensor(ComplexDouble, [1], [{ re: 1, im: 1 }]);
  const exact = wholePower === 2 ? { re: 0, im: 2 } : { re: 2 ** (wholePower / 2), im: 0 };
  const { re: gotRe, im: gotIm } = eighthTurn.pow(wholePower).item();
  insist(gotRe === exact.re && gotIm === exact.im, `(1 + i)^${wholePower} is not exact`);
  const minusOne = plainTensor(ComplexDouble, [1], [{ re: -1, im: 0 }]);
  insistOnNear('an infinite power of -1', minusOne.pow(pick([Infinity, -Infinity])), [{ re: 1, im: 0 }]);

  const re = pick([710, -800]);
  const half = Math.exp(re / 2);
  const exponentials = numbers.map(({ im }) =>
    times(times({ re: Math.cos(im), im: Math.sin(im) }, half), half),
  );
  insistOnNear(
    `exp() at ${re}`,
    scaled(
      0,
      numbers.map(({ im }) => ({ re, im })),
    ).exp(),
    exponentials,
  );
};
