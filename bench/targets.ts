import type { SubjectName } from './cases/case.js';
import type { Result, TargetResult } from './results.js';
import { pairedRatio } from './statistics.js';

type Target = Pick<TargetResult, 'case' | 'subject' | 'against' | 'claim' | 'limit' | 'goal'>;
type Claim = Pick<Target, 'against' | 'claim' | 'limit'>;

const atMost = (times: number, against: SubjectName): Claim => ({
  against,
  limit: times,
  claim: `at most ${times} x ${against}`,
});

const faster = (against: SubjectName, times = 1): Claim => ({
  against,
  limit: 1 / times,
  claim: times === 1 ? `faster than ${against}` : `at least ${times} x faster than ${against}`,
});

const target = (name: string, claim: Claim, subject: SubjectName = 'modern'): Target => ({
  case: name,
  subject,
  ...claim,
  goal: false,
});

const targets: readonly Target[] = [
  target('fill', atMost(2, 'raw'), 'modern-typed'),
  target('fill', atMost(1.2, 'raw'), 'modern-rows'),
  target('fill', faster('legacy', 10)),
  target('add', atMost(1.15, 'raw')),
  target('astype', atMost(1.15, 'raw')),
  ...['add-permuted', 'transpose', 'permute4', 'slice'].flatMap((name) =>
    [faster('legacy'), faster('ndarray'), faster('numpy-ts')].map((claim) => target(name, claim)),
  ),
  target('append', faster('legacy', 100)),
  target('matmul', atMost(4, 'numpy-ts')),
  { ...target('add', faster('numpy-ts')), goal: true },
  { ...target('add', faster('numpy-ts'), 'modern-arena'), goal: true },
  { ...target('matmul', faster('numpy-ts')), goal: true },
];

/** A target of which one side did not run is left out, and never counted as held. */
export function judgeTargets(results: readonly Result[]): TargetResult[] {
  return targets.flatMap((target) => {
    const [own, other] = [target.subject, target.against].map((subject) =>
      results.find((result) => result.case === target.case && result.subject === subject),
    );
    if (!own || !other) return [];
    const ratio = pairedRatio(own.roundsMs, other.roundsMs);
    const holds = ratio.value <= target.limit;
    return [
      { ...target, ratio, holds, clear: holds ? ratio.high <= target.limit : ratio.low > target.limit },
    ];
  });
}
