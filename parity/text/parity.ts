import { calls } from '../calls/index.js';
import { dtypeNames } from '../program/dtypes.js';
import { checkedSteps, type Failure, type ParityReport, total } from '../run/report.js';
import { codeAndDifference, commandLine, counted, figure, firstFew, harmless, listCounts } from './words.js';

export function replayCommand({ sides, steps, file }: Failure): string | undefined {
  // A program saved from a subject that crashed has nothing to expect, so it is replayed on that subject.
  const replayed = steps[steps.length - 1].expect?.fault === undefined ? sides[1] : sides[0];
  return file === undefined ? undefined : commandLine('replay', [replayed, file]);
}

export const passesAloneNote =
  'This program passed when it was run again, so the cause may lie in an earlier one, or in chance.';

export function describeFailure(failure: Failure): string {
  const { sides, steps, shrunkFrom, seed, code, difference, cause, alike, occurrences, referenceAgreesWith } =
    failure;
  const replay = replayCommand(failure);
  const notes = [
    `Cause: ${cause}${occurrences > 1 ? ` (${counted(occurrences, 'program')})` : ''}`,
    alike.length > 0 && `Likewise: ${firstFew(alike, '; ')}`,
    referenceAgreesWith !== undefined && `The reference model agrees with ${referenceAgreesWith}.`,
    failure.passesAlone && passesAloneNote,
    replay !== undefined && `Replay: ${replay}`,
  ];
  return [
    `${sides[0]} and ${sides[1]} differ at step ${steps.length} (shrunk from ${counted(shrunkFrom, 'step')}, seed ${seed})`,
    codeAndDifference(code, difference, sides),
    notes.filter(Boolean).join('\n'),
  ].join('\n\n');
}

export function parityVerdict({ first, second, holds, interrupted, steps, failures }: ParityReport): string {
  const checked = counted(checkedSteps(steps), 'step');
  if (failures.length > 0)
    return `${first} and ${second} differ: ${counted(failures.length, 'cause')} found in ${checked}.`;
  if (interrupted)
    return `Interrupted after ${checked}, with no difference so far between ${first} and ${second}.`;
  if (!holds) {
    const why = steps.refused > 0 ? 'Every compared step was refused' : 'Nothing was compared';
    return `${why}, so ${first} and ${second} have not been shown to agree.`;
  }
  return `${first} and ${second} agree${total(steps.excused) > 0 ? ' outside the ledger' : ''} on ${checked}.`;
}

function coverageLines({ coverage, sweep }: ParityReport): string[] {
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
    `Calls     ${calls.length - missed.length} of ${calls.length}${missed.length > 0 && missed.length <= 20 ? `; not reached: ${missed.join(', ')}` : ''}`,
    `Pairs     ${figure(pairs)} of ${figure(withPairs.length * dtypeNames.length ** 2)} (${withPairs.length} calls of two dtypes, 121 pairs each)`,
    `Layouts   ${[...layouts].sort().join(', ') || 'none'}`,
  ];
}

/** For each call, the dtypes or pairs and the layouts that were compared or excused. */
export function describeCoverage({ coverage }: ParityReport): string {
  const lines = calls.map(({ id, forms }) => {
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

export function describeParity(report: ParityReport): string {
  const lines = paritySummary(report);
  if (total(report.steps.excused) > 0)
    lines.push('The excused steps are known faults of legacy; --no-ledger shows them as code.');
  const summary = [parityVerdict(report), ...lines.map((line) => `  ${line}`)].join('\n');
  return harmless([...report.failures.map(describeFailure), summary].join('\n\n'));
}
