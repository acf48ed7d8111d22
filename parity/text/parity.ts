import { distinct } from '../calls/index.js';
import { ledgerEntries } from '../ledger/index.js';
import { dtypeNames } from '../program/dtypes.js';
import { unfolded } from '../run/fold.js';
import { repertoireOf } from '../run/repertoire.js';
import { checkedSteps, type Failure, type ParityReport, total } from '../run/report.js';
import { callsOf, countByClass, describeGroups, dtypesOf } from './groups.js';
import { codeAndDifference, commandLine, counted, figure, firstFew, harmless, listCounts } from './words.js';

export function replayCommand({ sides, wrongSide = sides[1], file }: Failure): string | undefined {
  return file === undefined ? undefined : commandLine('replay', [wrongSide, file]);
}

export const passesAloneNote =
  'This program passed when it was run again, so the cause may lie in an earlier one, or in chance.';

export function describeFailure(failure: Failure): string {
  const { sides, steps, shrunkFrom, seed, code, difference, cause, alike, occurrences, referenceAgreesWith } =
    failure;
  const replay = replayCommand(failure);
  const [calls, dtypes] = [callsOf(failure), dtypesOf(failure)];
  const title = `${cause}${occurrences > 1 ? ` (${counted(occurrences, 'program')})` : ''}`;
  const notes = [
    failure.class === undefined && `Cause: ${title}`,
    alike.length > 0 && `Likewise: ${firstFew(alike, '; ')}`,
    calls.length > 0 && `Calls: ${firstFew(calls, ', ', 12)}`,
    dtypes.length > 0 && `Dtypes: ${firstFew(dtypes, ', ', 12)}`,
    referenceAgreesWith !== undefined && `The reference model agrees with ${referenceAgreesWith}.`,
    failure.passesAlone && passesAloneNote,
    failure.pythonFile !== undefined && `Python: ${failure.pythonFile}`,
    replay !== undefined && `Replay: ${replay}`,
  ];
  const heading = failure.class && `${failure.class[0].toUpperCase()}${failure.class.slice(1)}: ${title}\n`;
  return [
    `${heading ?? ''}${sides[0]} and ${sides[1]} differ at step ${steps.length} (shrunk from ${counted(shrunkFrom, 'step')}, seed ${seed})`,
    codeAndDifference(code, difference, sides),
    notes.filter(Boolean).join('\n'),
  ].join('\n\n');
}

export function parityVerdict(report: ParityReport): string {
  const { first, second, holds, interrupted, steps, failures } = report;
  const sorted = countByClass(report);
  const checked = counted(checkedSteps(steps), 'step');
  if (failures.length > 0)
    return `${first} and ${second} differ: ${sorted || counted(failures.length, 'cause')} found in ${checked}.`;
  if (interrupted)
    return `Interrupted after ${checked}, with no ${sorted ? 'regression' : 'difference'} so far between ${first} and ${second}.`;
  if (!holds) {
    const why = steps.refused > 0 ? 'Every compared step was refused' : 'Nothing was compared';
    return `${why}, so ${first} and ${second} have not been shown to agree.`;
  }
  if (sorted) return `${second} has no regression from ${first} in ${checked}: ${sorted}.`;
  return `${first} and ${second} agree${total(steps.excused) > 0 ? ' outside the ledger' : ''} on ${checked}.`;
}

function coverageLines(report: ParityReport): string[] {
  const { coverage, sweep, large } = report;
  const calls = distinct(repertoireOf(report));
  const missed = calls.filter(({ id }) => coverage.dtypes[id] === undefined).map(({ id }) => id);
  const withPairs = calls.filter(({ forms }) => forms !== undefined);
  const pairsOf = (id: string): number =>
    Object.keys(coverage.dtypes[id] ?? {}).filter((key) => key.includes(',')).length;
  const pairs = withPairs.reduce((sum, { id }) => sum + pairsOf(id), 0);
  const layouts = new Set(
    Object.values(coverage.layouts).flatMap((counts) =>
      Object.keys(counts).flatMap((key) => key.split(', ')),
    ),
  );
  return [
    `Sweep     ${figure(sweep.done)} of ${counted(sweep.cells, 'cell')}`,
    ...(large
      ? [
          `Large     ${figure(large.done)} of ${counted(large.cells, 'cell')}; up to ${counted(large.elements, 'element')} and rank ${large.rank}`,
        ]
      : []),
    `Calls     ${calls.length - missed.length} of ${calls.length}${missed.length > 0 && missed.length <= 20 ? `; not reached: ${missed.join(', ')}` : ''}`,
    `Pairs     ${figure(pairs)} of ${figure(withPairs.length * dtypeNames.length ** 2)} (${withPairs.length} calls of two dtypes, 121 pairs each)`,
    `Layouts   ${[...layouts].sort().join(', ') || 'none'}`,
  ];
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

/** The counts and the coverage, without the verdict. */
export function paritySummary(report: ParityReport): string[] {
  const { steps, programs, seconds, seed, unsupported, notes } = report;
  const { compared, refused, excused, heldToRight, skipped } = steps;
  const detail = (counts: Record<string, number>): string =>
    figure(total(counts)) + (total(counts) > 0 ? `: ${listCounts(counts)}` : '');
  return [
    `Compared  ${counted(compared, 'step')} in ${counted(programs, 'program')}${refused > 0 ? `; both refused ${figure(refused)}` : ''}`,
    `Excused   ${detail(excused)}`,
    ...(heldToRight > 0
      ? [`Then      ${figure(heldToRight)} later steps of those programs were held to the right answer`]
      : []),
    `Skipped   ${detail(skipped)}`,
    ...(total(unsupported) > 0 ? [`Lacking   ${listCounts(unsupported)}`] : []),
    ...coverageLines(report),
    `Run       seed ${seed}, ${seconds.toFixed(1)} s, ${figure(checkedSteps(steps) / seconds)} steps a second`,
    ...notes,
  ];
}

function adviceOn({ steps, failures }: ParityReport): string[] {
  const isOurs = (id: string): boolean => ledgerEntries.some((entry) => entry.id === id);
  return [
    Object.keys(steps.excused).some(isOurs) &&
      'The excused steps are known faults of legacy; --no-ledger shows them as code.',
    failures.some((failure) => failure.class === 'change' || failure.class === 'fix') &&
      'The HTML report shows each change and fix as code. If they are meant, --accept FILE writes them to a ledger.',
  ].filter((line) => line !== false);
}

export function describeParity(report: ParityReport): string {
  const failures = unfolded(report.failures);
  const lines = [...paritySummary(report), ...adviceOn(report)];
  const summary = [parityVerdict(report), ...lines.map((line) => `  ${line}`)].join('\n');
  const detailed = failures.filter(
    (one) => failures.length === 1 || (one.class ?? 'regression') === 'regression',
  );
  return harmless([...describeGroups(report), ...detailed.map(describeFailure), summary].join('\n\n'));
}
