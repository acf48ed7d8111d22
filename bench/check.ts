import type { Case } from './cases/case.js';
import { bytesOf, type Dense, sizeOf } from './cases/dense.js';
import type { Contents } from './subjects/subject.js';

/** The first byte of the first Double that is off by more than `tolerance` times the largest right value, or -1. */
function firstFarOff(got: Uint8Array, { lanes }: Dense, tolerance: number): number {
  if (!(lanes instanceof Float64Array)) throw new TypeError('Only a result in Doubles can have a tolerance.');
  const allowed = tolerance * lanes.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const values = new Float64Array(Uint8Array.from(got).buffer);
  const index = values.findIndex((value, at) => !(Math.abs(value - lanes[at]) <= allowed));
  return index < 0 ? index : index * lanes.BYTES_PER_ELEMENT;
}

function compare({ shape, lanes }: Contents, expected: Dense, tolerance?: number): void {
  if (String(shape) !== String(expected.shape)) {
    throw new Error(`wrong result: the shape is [${shape}], not [${expected.shape}].`);
  }
  const [got, wanted] = [bytesOf(lanes), bytesOf(expected.lanes)];
  if (got.length !== wanted.length) {
    throw new Error(`wrong result: it has ${got.length} bytes, not ${wanted.length}.`);
  }
  if (Buffer.compare(got, wanted) === 0) return;
  const byte =
    tolerance === undefined
      ? got.findIndex((value, index) => value !== wanted[index])
      : firstFarOff(got, expected, tolerance);
  if (byte >= 0)
    throw new Error(`wrong result: element ${Math.floor(byte / (wanted.length / sizeOf(shape)))} differs.`);
}

/** Judges the results of one case on one set of operands. */
export class Checker {
  #expected?: Dense;
  #calls = 0;

  constructor(
    private readonly benchCase: Pick<Case, 'expected' | 'inPlace' | 'tolerance'>,
    private readonly size: number,
  ) {}

  /**
   * Throws unless this is the right result after so many more calls. It then spoils the result, so that a subject
   * that hands back an operand or an earlier result fails the next check.
   */
  check(result: Contents, calls: number): void {
    const { expected, inPlace, tolerance } = this.benchCase;
    this.#calls += calls;
    if (inPlace || this.#expected === undefined) this.#expected = expected(this.size, this.#calls);
    compare(result, this.#expected, tolerance);
    if (!inPlace) bytesOf(result.lanes).fill(0x55);
  }
}
