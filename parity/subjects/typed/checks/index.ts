import type { Value } from '../../../../api/index.js';
import { Scope, type TypedTensor } from '../../../../modern/node.js';
import { magnitude } from '../../../reference/numbers.js';
import { upTo } from '../../../reference/variables.js';
import { choose } from '../ways.js';
import { extremeComplexNumbers, longSums, wideRanges } from './accuracy.js';
import { leftOutArguments, wrongArguments } from './arguments.js';
import { elementsInBrackets, selectionsInBrackets } from './brackets.js';
import { damagedHeaders } from './damaged-files.js';
import { afterTransfer, inScopes } from './lifetimes.js';
import { filesByPath, longNpzFiles, narrowNpyFiles, npyFiles, npzFiles } from './numpy-files.js';
import { inOutsideDtype, spoiledDtypes } from './outside-dtypes.js';
import type { Check, Specimen } from './specimen.js';
import { asJson, asText, inComparisons } from './text.js';
import { foldsInOrder } from './user-functions.js';
import { broadcast, computeOnViews, writeThroughViews } from './views.js';

/** Each is run on one in so many of the small tensors, and of the large ones if they matter to it. */
// biome-ignore format: a table
export const checks: readonly (readonly [check: Check, ofSmall: number, ofLarge?: number])[] = [
  [computeOnViews, 50, 2], [writeThroughViews, 50, 2], [broadcast, 50, 3],
  [npyFiles, 80, 8], [narrowNpyFiles, 80, 6], [npzFiles, 200, 16], [filesByPath, 500], [damagedHeaders, 100],
  [longNpzFiles, 6000],
  [asText, 50, 2], [asJson, 200], [inComparisons, 100, 16],
  [elementsInBrackets, 80, 16], [selectionsInBrackets, 80],
  [inOutsideDtype, 80, 4], [spoiledDtypes, 200],
  [longSums, 500], [extremeComplexNumbers, 100], [wideRanges, 200], [foldsInOrder, 100],
  [inScopes, 200], [afterTransfer, 300],
  [wrongArguments, 100], [leftOutArguments, 200],
];

const mostIfSmall = 64;
/** Every share above divides their number. */
const lots = upTo(6000);

export function specimenOf(tensor: TypedTensor, values: readonly Value[]): Specimen {
  const ends = [0, values.length >> 1, values.length - 1].map((place) => magnitude(values[place]));
  const seed = choose(2 ** 20, tensor.dtype.name, tensor.shape, ends);
  let turn = 0;
  return { tensor, values, pick: (items) => items[choose(items.length, turn++, seed)] };
}

/** Runs the checks that fall to this tensor. */
export function runChecks(tensor: TypedTensor, values: readonly Value[]): void {
  const specimen = specimenOf(tensor, values);
  const lot = specimen.pick(lots);
  for (const [place, [check, ofSmall, ofLarge]] of checks.entries()) {
    const share = values.length > mostIfSmall ? ofLarge : ofSmall;
    if (share === undefined || (lot + place) % share !== 0) continue;
    using _scope = new Scope();
    check(specimen);
  }
}
