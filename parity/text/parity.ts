import { ledgerEntries } from '../ledger/index.js';
import { unfolded } from '../run/fold.js';
import { checkedSteps, type Failure, type ParityReport, total } from '../run/report.js';
import { countRows } from './counts.js';
import { callsOf, countByClass, describeGroups, dtypesOf } from './groups.js';
import { codeAndDifference, commandLine, counted, firstFew, harmless } from './words.js';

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
  return `${first} and ${second} agree on ${checked}${total(steps.excused) > 0 ? ', apart from known differences' : ''}.`;
}

function adviceOn({ steps, failures }: ParityReport): string[] {
  const isOurs = (id: string): boolean => ledgerEntries.some((entry) => entry.id === id);
  return [
    Object.keys(steps.excused).some(isOurs) &&
      'The known differences are faults of legacy and deliberate changes; --no-ledger shows them as code.',
    failures.some((failure) => failure.class === 'change' || failure.class === 'fix') &&
      'The HTML report shows each change and fix as code. If they are meant, --accept FILE writes them to a ledger.',
  ].filter((line) => line !== false);
}

export function describeParity(report: ParityReport): string {
  const failures = unfolded(report.failures);
  const rows = countRows(report);
  const width = Math.max(...rows.map(([label]) => label.length));
  const counts = rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
  const lines = [...counts, ...report.notes, ...adviceOn(report)];
  const summary = [parityVerdict(report), ...lines.map((line) => `  ${line}`)].join('\n');
  const detailed = failures.filter(
    (one) => failures.length === 1 || (one.class ?? 'regression') === 'regression',
  );
  return harmless([...describeGroups(report), ...detailed.map(describeFailure), summary].join('\n\n'));
}
