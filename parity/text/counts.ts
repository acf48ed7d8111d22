// How much a run checked, in words that a newcomer can read without the docs.
import { distinct } from '../calls/index.js';
import { dtypeNames } from '../program/dtypes.js';
import { repertoireOf } from '../run/repertoire.js';
import { type Counts, checkedSteps, type ParityReport, total } from '../run/report.js';
import { counted, figure, harmless, listCounts } from './words.js';

type Row = readonly [label: string, text: string];

const stepsIn = (counts: Counts, mostListed?: number): string =>
  counted(total(counts), 'step') + (total(counts) > 0 ? `: ${listCounts(counts, mostListed)}` : '');

function stepRows({ steps, programs, unsupported }: ParityReport): (Row | false)[] {
  const { compared, refused, excused, heldToRight, skipped } = steps;
  const errors = refused > 0 ? `; both threw an error on ${figure(refused)}` : '';
  return [
    ['Compared', `${counted(compared, 'step')} in ${counted(programs, 'program')}${errors}`],
    total(excused) > 0 && ['Known differences', stepsIn(excused, 2)],
    heldToRight > 0 && [
      'Checked against the reference',
      `${counted(heldToRight, 'step')} that came after a known difference`,
    ],
    ['Skipped', stepsIn(skipped)],
    total(unsupported) > 0 && ['Calls not supported', listCounts(unsupported)],
  ];
}

function reachRows(report: ParityReport): (Row | false)[] {
  const { coverage, sweep, large } = report;
  const calls = distinct(repertoireOf(report));
  const differing = [...report.failures, ...(report.tolerated ?? [])].flatMap(
    ({ seen }) => seen?.calls ?? [],
  );
  const missed = calls
    .filter(({ id }) => coverage.dtypes[id] === undefined && !differing.includes(id))
    .map(({ id }) => id);
  const withPairs = calls.filter(({ forms }) => forms !== undefined);
  const pairs = withPairs.flatMap(({ id }) =>
    Object.keys(coverage.dtypes[id] ?? {}).filter((key) => key.includes(',')),
  );
  const layouts = Object.values(coverage.layouts).flatMap((counts) =>
    Object.keys(counts).flatMap((key) => key.split(', ')),
  );
  const notTried = missed.length > 0 && missed.length <= 20 ? `; not tried: ${missed.join(', ')}` : '';
  return [
    ['Small cases', `${figure(sweep.done)} of ${figure(sweep.cells)} (each call by dtype and memory layout)`],
    large !== undefined && [
      'Large cases',
      `${figure(large.done)} of ${figure(large.cells)}, up to ${counted(large.elements, 'element')} and rank ${large.rank}`,
    ],
    ['Calls tried', `${calls.length - missed.length} of ${calls.length}${notTried}`],
    [
      'Dtype pairs tried',
      `${figure(pairs.length)} of ${figure(withPairs.length * dtypeNames.length ** 2)} (121 for each call that takes two)`,
    ],
    ['Kinds of operand', [...new Set(layouts)].sort().join(', ') || 'none'],
  ];
}

export function countRows(report: ParityReport): Row[] {
  const { seed, seconds, steps } = report;
  const run: Row = [
    'Run',
    `seed ${seed}, ${seconds.toFixed(1)} s, ${figure(checkedSteps(steps) / seconds)} steps a second`,
  ];
  return [...stepRows(report), ...reachRows(report), run].filter((row) => row !== false);
}

/** For each call, the dtypes or pairs and the layouts that were compared or excused. */
export function describeCoverage(report: ParityReport): string {
  const { coverage } = report;
  const lines = distinct(repertoireOf(report)).map(({ id, forms }) => {
    const keys = Object.keys(coverage.dtypes[id] ?? {});
    const dtypes = forms
      ? `${keys.filter((key) => key.includes(',')).length}/121 pairs`
      : `${new Set(keys.map((key) => key.split(',')[0])).size}/11 dtypes`;
    const layouts = Object.keys(coverage.layouts[id] ?? {})
      .sort()
      .join(' | ');
    return `${id.padEnd(22)}${figure(total(coverage.dtypes[id] ?? {})).padStart(9)} steps ${dtypes.padStart(14)}  ${layouts}`.trimEnd();
  });
  return harmless(lines.join('\n'));
}
