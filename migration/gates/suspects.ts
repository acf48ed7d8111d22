import { editsBetween } from '../code/merge.js';
import { changedPaths } from '../code/tree.js';
import type { Obstacle } from '../report.js';
import type { Tree } from '../sources.js';
import type { Activity } from './worker/build.js';
import { Worker } from './worker.js';

const mostShown = 8;

/** Each edit as the lines that it covers, in the form `file:line`. A deletion covers its two neighbours. */
function editedPlaces(before: Tree, after: Tree): string[][] {
  return changedPaths(before, after).flatMap((file) =>
    editsBetween(before.get(file) ?? '', after.get(file) ?? '').map(({ at, lines }) =>
      (lines.length > 0 ? lines.map((_, i) => at + i + 1) : [at + 1, at]).map((line) => `${file}:${line}`),
    ),
  );
}

/** Places a failure at run time: runs it again, and names the edits since `before` that take part. */
export async function suspectsOf(
  rerun: Activity,
  build: string,
  before: Tree,
  after: Tree,
  leaked = false,
): Promise<Pick<Obstacle, 'file' | 'line' | 'suspects'>> {
  using worker = new Worker(build);
  const phases = await worker.ask('linesRun', rerun).catch(() => []);
  const edits = editedPlaces(before, after);
  // A leak is first to be looked for in what runs when the variables are dropped.
  const ranked = (leaked ? phases.toReversed() : phases).flatMap((lines) => {
    const ran = new Set(lines);
    return edits.flatMap((places) => places.find((place) => ran.has(place)) ?? []);
  });
  const suspects = [...new Set(ranked)].slice(0, mostShown);
  const first = /^(.*):(\d+)$/.exec(suspects[0] ?? '');
  return first === null ? {} : { file: first[1], line: Number(first[2]), suspects };
}
