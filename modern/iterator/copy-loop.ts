import { assume } from '../core/assume.js';
import { memoizePair } from '../core/memoize.js';
import { isBuiltin } from '../dtype/builtin.js';
import { caster, identity } from '../dtype/cast.js';
import { type Dtype, isInexact, type Lanes } from '../dtype/dtype.js';
import { sublanes } from '../dtype/lanes.js';
import { type InnerLoop, type Tiered, tiered, unaryLoop } from './loops.js';

/** From this length on, a typed array's own `set` or `fill` makes up for the view that it needs. */
const BULK_RUN = 48;

/** Whether JavaScript converts the lanes just as `caster` converts the elements. It wraps where a cast saturates. */
export function castsByLane(from: Dtype, to: Dtype): boolean {
  if (from === to) return true;
  if (!isBuiltin(from) || !isBuiltin(to) || to.kind === 'bool') return false;
  const isBig = (dtype: Dtype): boolean => typeof dtype.zero === 'bigint';
  return (
    from.lanesPerElement === to.lanesPerElement &&
    isBig(from) === isBig(to) &&
    (isInexact(to) || !isInexact(from))
  );
}

/** A long fill is copied in pieces of so many bytes, since the C library has wider stores than V8 or WebAssembly. */
export const FILL_PIECE_BYTES = 2 ** 14;

/** Fills the lanes with their first element, which takes `width` of them. */
function repeatFirst(lanes: Lanes, width: number): void {
  const piece = width * Math.ceil(FILL_PIECE_BYTES / (width * lanes.BYTES_PER_ELEMENT));
  // The value came out of the same array.
  if (width === 1) lanes.fill(assume<never>(lanes[0]), 1, piece);
  for (let done = width === 1 ? piece : width; done < lanes.length; done += Math.min(done, piece))
    lanes.copyWithin(done, 0, Math.min(done, piece));
}

/** Copies and casts. */
export const copyLoop = memoizePair((from: Dtype, to: Dtype): Tiered<InnerLoop> => {
  const byElement = tiered(unaryLoop, to.write, identity, caster(from, to), from.read);
  const width = to.lanesPerElement;
  const byLane = castsByLane(from, to);
  return (size) => {
    const loop = byElement(size);
    if (size < BULK_RUN) return loop;
    return (lanes, starts, strides, count) => {
      const isBulk = count >= BULK_RUN && strides[0] === 1;
      if (isBulk && strides[1] === 0) {
        loop(lanes, starts, strides, 1);
        repeatFirst(sublanes(to, lanes[0], starts[0], count), width);
      } else if (isBulk && strides[1] === 1 && byLane) {
        // Both hold numbers or both hold bigints, which is all that `set` asks.
        lanes[0].set(assume(sublanes(from, lanes[1], starts[1], count)), starts[0] * width);
      } else loop(lanes, starts, strides, count);
    };
  };
});
