import type { Accessor } from '../../api/index.js';
import { longestList } from '../program/pattern.js';
import { countOf, upTo } from '../reference/variables.js';
import type { Dice, Supply } from './supply.js';

function anIndex(draw: Dice, extent: number): number {
  return draw.integer(0, extent - 1) - (draw.chance(0.25) ? extent : 0);
}

function aSlice(draw: Dice, extent: number): string {
  const start = draw.integer(0, extent - 1);
  const stop = draw.integer(start + 1, extent + (draw.chance(0.06) ? 2 : 0));
  const spell = (bound: number, usual: number): string => {
    if (bound === usual && draw.chance(0.6)) return '';
    return String(bound >= 0 && bound < extent && draw.chance(0.15) ? bound - extent : bound);
  };
  if (draw.chance(0.1)) {
    return `${spell(stop - 1, extent - 1)}:${start === 0 ? '' : spell(start - 1, -1)}:${draw.integer(-2, -1)}`;
  }
  return `${spell(start, 0)}:${spell(stop, extent)}${draw.chance(0.35) ? `:${draw.integer(1, 3)}` : ''}`;
}

function anAccessor(draw: Dice, extent: number): Accessor {
  const form = draw.pick(['index', 'index', 'all', 'slice', 'slice', 'list']);
  if (form === 'index') return anIndex(draw, extent);
  if (form === 'list')
    return upTo(draw.integer(1, 3)).map(() => draw.integer(0, extent - 1) - (draw.chance(0.1) ? extent : 0));
  return form === 'all' ? ':' : aSlice(draw, extent);
}

/** The whole axis in some order, which is where a copy may be skipped or an operand overlap. */
function wholeAxis(draw: Dice, extent: number): Accessor {
  return draw.pick([':', ':', '::-1', draw.permutation(extent), draw.permutation(extent)]);
}

/** All of each axis or nearly, so that the selection is as large as the tensor, and of its rank. */
function wideAccessors(draw: Dice, shape: readonly number[]): Accessor[] {
  const count = countOf(shape);
  return shape.map((extent) => {
    if (extent <= longestList && draw.chance(0.25)) return draw.permutation(extent);
    const narrower: Accessor[] = count < 2 ** 16 && extent > 2 ? ['::2', '1::2'] : [];
    const trimmed = extent > (count < 2 ** 16 ? 2 : 200) ? ['1:', ':-1', '1:-1'] : [];
    const single = count < 2 ** 16 && shape.length > 2 && draw.chance(0.3) ? [anIndex(draw, extent)] : [];
    return draw.pick([':', ':', '::-1', ...trimmed, ...narrower, ...single]);
  });
}

export function someAccessors(supply: Supply, shape: readonly number[]): Accessor[] {
  const { draw } = supply;
  if (supply.scale === 'large') return wideAccessors(draw, shape);
  const choose = draw.chance(supply.mayOverlap ? 0.5 : 0.15) ? wholeAxis : anAccessor;
  const chosen = shape.slice(0, draw.integer(1, shape.length + 1)).map((extent) => choose(draw, extent));
  if (!supply.invalid()) return chosen;
  if (draw.chance(0.15)) return [...shape.map(() => 0), 0];
  const axis = draw.integer(0, chosen.length - 1);
  const extent = shape[axis];
  return chosen.with(
    axis,
    draw.pick<Accessor>([extent, -extent - 1, [0, extent], [-extent - 1], [], '0:0', `${extent}:`, '::0']),
  );
}
