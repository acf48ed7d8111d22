// What a step may do to the variables that it neither makes nor writes to.
import { sameValues } from '../program/changes.js';
import type { Snapshot } from '../program/types.js';
import { leavesBrokenTensor } from './comparison.js';
import type { Difference } from './difference.js';
import { type Move, outputName, valuesIn } from './move.js';
import { dtypeIn, exactDifference } from './snapshots.js';

/** Whether the two could show the same memory: all of it in any order, or one block of a UniTensor. */
function couldShare(left: Snapshot | undefined, right: Snapshot | undefined): boolean {
  if (left === undefined || right === undefined) return false;
  if (exactDifference('', left, right) === undefined) return true;
  const blocksOf = (snapshot: Snapshot): Snapshot[] =>
    snapshot.kind === 'UniTensor' ? snapshot.blocks.map(({ tensor }) => tensor) : [snapshot];
  const contents = (snapshot: Snapshot): string[] =>
    blocksOf(snapshot).map((block) => `${dtypeIn(block)} ${valuesIn(block).map(String).sort()}`);
  return contents(left).some((block) => contents(right).includes(block));
}

function onlyMovedInMemory(before: Snapshot, after: Snapshot): boolean {
  const aspect = exactDifference('', before, after)?.aspect ?? 'layout';
  return aspect === 'layout' && sameValues(valuesIn(before), valuesIn(after));
}

/** The first change that sharing memory with the step's target does not explain. As it should be is on the left. */
export function harmDone(move: Move): Difference | undefined {
  const { step, record, before, seen, after } = move;
  const written = record?.writes && !seen.error ? step.on : undefined;
  for (const [name, now] of Object.entries(seen.changed ?? {})) {
    const was = before.get(name);
    if (was === undefined || (name === outputName(move) && !seen.error) || onlyMovedInMemory(was, now))
      continue;
    const isBroken = [was, now].some((snapshot) => leavesBrokenTensor({ changed: { snapshot } }));
    const isView =
      written !== undefined &&
      (isBroken || (couldShare(was, before.get(written)) && couldShare(now, after.get(written))));
    if (!isView) return exactDifference(name, was, now);
  }
  return undefined;
}
