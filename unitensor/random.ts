import { checkNumber } from './arguments.js';
import type { Block } from './block.js';
import { fromLanes, lanesFormat } from './lanes.js';
import { isBetween, product, show } from './lists.js';
import { mapBlocks, type Parts } from './parts.js';
import { checkInexact } from './promotion.js';
import { twister } from './twister.js';

/** Turns a source of fractions in [0, 1) into one of numbers, which `round` takes to the block's precision. */
export type Distribution = (fraction: () => number, round: (value: number) => number) => () => number;

export function uniform(call: string, low: number, high: number): Distribution {
  checkNumber(call, 'low', low);
  checkNumber(call, 'high', high);
  if (low >= high) throw new RangeError(`${call}: low must be below high, but they are ${low} and ${high}.`);
  return (fraction, round) => () => {
    const part = fraction();
    const value = round(
      Number.isFinite(high - low) ? low + part * (high - low) : low * (1 - part) + high * part,
    );
    return value < high ? value : low;
  };
}

/** Marsaglia's polar method, which gives two numbers at a time. */
export function normal(call: string, mean: number, std: number): Distribution {
  checkNumber(call, 'mean', mean);
  checkNumber(call, 'std', std);
  if (std < 0) throw new RangeError(`${call}: std cannot be negative, but is ${std}.`);
  return (fraction) => {
    const drawn: number[] = [];
    return () => {
      while (drawn.length === 0) {
        const [x, y] = [2 * fraction() - 1, 2 * fraction() - 1];
        const square = x * x + y * y;
        const scale = Math.sqrt((-2 * Math.log(square)) / square);
        if (square > 0 && square <= 1) drawn.push(x * scale, y * scale);
      }
      return mean + std * (drawn.pop() ?? 0);
    };
  };
}

/** Blocks like those of `parts`, filled from one stream of numbers. A seed of -1 stands for a fresh one. */
export function drawn<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  distribution: Distribution,
  seed: number,
): Parts<B> {
  if (!isBetween(seed, -1, 2 ** 32 - 1)) {
    throw new RangeError(
      `${call}: the seed is a whole number from 0 to 2^32 - 1, or -1, but is ${show(seed)}.`,
    );
  }
  const { design } = parts;
  const word = twister(seed === -1 ? Math.random() * 2 ** 32 : seed);
  const single = distribution(() => word() / 2 ** 32, Math.fround);
  const double = distribution(() => (word() + word() * 2 ** 32) / 2 ** 64, Number);
  return mapBlocks(parts, (tensor) => {
    checkInexact(call, design, tensor.dtype());
    const { Lanes, isComplex } = lanesFormat(design, tensor.dtype());
    const lanes = new Lanes(product(tensor.shape()) * (isComplex ? 2 : 1));
    const draw = Lanes === Float32Array ? single : double;
    for (let at = 0; at < lanes.length; at++) lanes[at] = draw();
    return fromLanes(design, lanes, tensor);
  });
}
