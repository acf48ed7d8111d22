// A seed gives the numbers of C++'s mt19937 under GCC's distributions, as it does in Cytnx.
import { isComplex, isSingle } from '../program/dtypes.js';
import { fromComplex, fromReal } from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import type { ModelUniTensor } from './unitensor.js';
import { requireInexact } from './unitensor-maths.js';
import { ModelTensor } from './variables.js';

type Stream = () => number;

/** MT19937 as the recurrence that defines it, on a list that only grows. */
export function mersenneWords(seed: number): Stream {
  const x = [seed];
  for (let i = 1; i < 624; i++)
    x.push(Number((1812433253n * BigInt((x[i - 1] ^ (x[i - 1] >>> 30)) >>> 0) + BigInt(i)) % 2n ** 32n));
  return () => {
    const k = x.length - 624;
    const spliced = x[k] - (x[k] % 2 ** 31) + (x[k + 1] % 2 ** 31);
    const word = (x[k + 397] ^ Math.floor(spliced / 2) ^ ((spliced % 2) * 0x9908b0df)) >>> 0;
    x.push(word);
    const first = word ^ (word >>> 11);
    const second = first ^ ((first << 7) & 0x9d2c5680);
    const third = second ^ ((second << 15) & 0xefc60000);
    return (third ^ (third >>> 18)) >>> 0;
  };
}

/** One stream fills all blocks, each in logical order, a real part before its imaginary one. */
function filled(target: ModelUniTensor, seed: number, shaped: (fraction: Stream) => Stream): ModelUniTensor {
  const { dtype } = target;
  refuseIf(!Number.isInteger(seed) || seed < -1 || seed >= 2 ** 32, 'the seed is out of range');
  requireInexact(dtype);
  leaveOpenIf(seed === -1, 'a fresh seed');
  const word = mersenneWords(seed);
  const next = shaped(() => (isSingle(dtype) ? word() / 2 ** 32 : word() / 2 ** 64 + word() / 2 ** 32));
  return target.map(({ shape, values }) =>
    ModelTensor.of(
      dtype,
      shape,
      values.map(() =>
        isComplex(dtype) ? fromComplex({ re: next(), im: next() }, dtype) : fromReal(next(), dtype),
      ),
    ),
  );
}

export function uniformLike(target: ModelUniTensor, low: number, high: number, seed: number): ModelUniTensor {
  refuseIf(low >= high, 'the range is empty');
  return filled(target, seed, (fraction) => () => {
    const value = low + fraction() * (high - low);
    leaveOpenIf(
      Math.fround(value) >= high && isSingle(target.dtype),
      'a number that rounds to the end of its range',
    );
    return value;
  });
}

function* polarPairs(fraction: Stream): Generator<number, never> {
  for (;;) {
    const [u, v] = [fraction(), fraction()].map((part) => 2 * part - 1);
    const square = u ** 2 + v ** 2;
    if (square > 0 && square <= 1)
      yield* [v, u].map((part) => part * Math.sqrt((-2 * Math.log(square)) / square));
  }
}

export function normalLike(target: ModelUniTensor, mean: number, std: number, seed: number): ModelUniTensor {
  refuseIf(std < 0, 'a negative deviation');
  return filled(target, seed, (fraction) => {
    const standard = polarPairs(fraction);
    return () => mean + std * standard.next().value;
  });
}
