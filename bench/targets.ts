import type { SubjectName } from './cases/case.js';
import { MEAN, ratioOf, subjectsOf } from './ratios.js';
import type { Result, TargetResult } from './results.js';

/** Stands for whichever case goes worst for the subject. */
const EVERY = 'every case';

/** In this case, the subject takes at most `limit` times as long as `against`. */
type Target = readonly [name: string, subject: SubjectName, limit: number, against: SubjectName];

const targets: readonly Target[] = [
  [MEAN, 'modern', 3.5, 'numpy'],
  [MEAN, 'modern-arena', 1.8, 'numpy'],
  [MEAN, 'modern-arena', 1, 'cytnx'],
  [EVERY, 'modern', 1, 'legacy'],
  ['fill', 'modern-typed', 1.5, 'raw'],
  // As fast, with a tenth for noise.
  ['fill', 'modern-arena-typed', 1.1, 'modern-typed'],
  ['svd', 'modern-no-lapack', 6, 'modern'],
  ['dmrg-dense', 'modern', 1.5, 'cytnx'],
  ['dmrg-dense', 'modern-no-lapack', 4, 'cytnx'],
  ['dmrg-u1', 'modern', 1, 'cytnx'],
  ['dmrg-u1', 'modern-no-lapack', 1.5, 'cytnx'],
];

function judge(results: readonly Result[], [name, subject, limit]: Target, against: string): TargetResult[] {
  const names = name === EVERY ? [...new Set(results.map((result) => result.case))] : [name];
  const bound = limit === 1 ? `faster than ${against}` : `at most ${limit} x ${against}`;
  const claim = name === EVERY ? `${bound}, even in its worst case` : bound;
  const judged = names.flatMap((each) => {
    const ratio = ratioOf(results, each, subject, against);
    if (ratio === undefined) return [];
    const holds = ratio.value <= limit;
    const clear = holds ? ratio.high <= limit : ratio.low > limit;
    return [{ case: each, subject, against, claim, limit, goal: false, ratio, holds, clear }];
  });
  return judged.toSorted((a, b) => b.ratio.value - a.ratio.value).slice(0, 1);
}

/** A target of which one side did not run is left out, and never counted as held. */
export const judgeTargets = (results: readonly Result[]): TargetResult[] =>
  targets.flatMap((target) =>
    subjectsOf(results, [target[3]]).flatMap((against) => judge(results, target, against)),
  );
