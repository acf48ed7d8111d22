// The whole blocks of a long sum, in the order and with the roundings of functions/sum-loops.ts.
import { memoizePair } from '../core/memoize.js';
import type { Routine } from './assemble.js';
import {
  advance,
  type Code,
  convert,
  f64x2,
  get,
  repeatBelow,
  set,
  VECTOR_BYTES,
  v128,
} from './instructions.js';
import { workspaceFor } from './workspace.js';

/** So many numbers are added plainly, in eight interleaved sums, before they join a running total. */
export const SUM_BLOCK = 128;

/** The running totals lie at address 0, and staged numbers after them. */
const STAGED_AT = 64;
const STAGED_NUMBERS = 16 * SUM_BLOCK;

/** `run(start, end)` */
const sumRoutine = memoizePair((bytes: number, squares: boolean): Routine => {
  const [at, end, totals] = [0, 1, 2];
  const [total, lost, after, taken, term, ...sums] = [3, 4, 5, 6, 7, 8, 9, 10, 11];
  const { add, sub, mul } = f64x2;
  const pair = (place: number): Code => {
    const loaded = v128.loadSplat(2 * bytes, get(at), 2 * bytes * place);
    const wide = bytes === 4 ? convert.f32ToF64(loaded) : loaded;
    return squares ? [set(term, wide), mul(get(term), get(term))] : wide;
  };
  const body = [
    set(total, v128.load(get(totals))),
    set(lost, v128.load(get(totals), VECTOR_BYTES)),
    repeatBelow(
      at,
      end,
      Array.from({ length: SUM_BLOCK / 2 }, (_, place) =>
        set(sums[place % 4], place < 4 ? pair(place) : add(get(sums[place % 4]), pair(place))),
      ),
      set(term, add(add(get(sums[0]), get(sums[1])), add(get(sums[2]), get(sums[3])))),
      set(after, add(get(total), get(term))),
      set(taken, sub(get(after), get(total))),
      set(
        lost,
        add(get(lost), add(sub(get(total), sub(get(after), get(taken))), sub(get(term), get(taken)))),
      ),
      set(total, get(after)),
      advance(at, SUM_BLOCK * bytes),
    ),
    v128.store(get(totals), 0, get(total)),
    v128.store(get(totals), VECTOR_BYTES, get(lost)),
  ];
  return { parameters: 2, integers: 1, vectors: 9, body };
});

/** Adds the first numbers, or their squares, to the four `totals`. Returns how many it took. */
export function simdSum(
  totals: Float64Array,
  lanes: Float64Array | Float32Array,
  count: number,
  squares: boolean,
): number {
  if (count < 4 * SUM_BLOCK) return 0;
  const bytes = lanes.BYTES_PER_ELEMENT;
  const workspace = workspaceFor([{ lanes }]);
  const run = workspace?.compiled(sumRoutine(bytes, squares));
  if (!workspace || !run) return 0;
  const taken = count - (count % SUM_BLOCK);
  const running = new Float64Array(workspace.buffer, 0, totals.length);
  running.set(totals);
  if (lanes.buffer === workspace.buffer) run(lanes.byteOffset, lanes.byteOffset + taken * bytes);
  else {
    const stage = new (bytes === 4 ? Float32Array : Float64Array)(
      workspace.buffer,
      STAGED_AT,
      STAGED_NUMBERS,
    );
    for (let done = 0; done < taken; done += STAGED_NUMBERS) {
      const piece = lanes.subarray(done, Math.min(taken, done + STAGED_NUMBERS));
      stage.set(piece);
      run(STAGED_AT, STAGED_AT + piece.byteLength);
    }
  }
  totals.set(running);
  return taken;
}
