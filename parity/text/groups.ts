// The index of the differences between two builds.
import { type Class, classes } from '../ledger/accepted.js';
import type { Failure, ParityReport } from '../run/report.js';
import { figure, firstFew } from './words.js';

export const classNames: Record<Class, { readonly heading: string; readonly meaning: string }> = {
  regression: { heading: 'Regressions', meaning: 'the newer build is wrong, and the older one was not' },
  change: { heading: 'Changes', meaning: 'the newer build answers differently, with right values' },
  fix: { heading: 'Fixes', meaning: 'the older build was wrong, and the newer one is right' },
  'wrong in both': { heading: 'Wrong in both', meaning: 'these do not fail the run' },
};

/** The classes that were met, in order, each with its groups. */
export function sortedGroups({ failures, tolerated = [] }: ParityReport): [Class, Failure[]][] {
  return classes
    .map((name): [Class, Failure[]] => [
      name,
      [...failures, ...tolerated].filter((one) => one.class === name),
    ])
    .filter(([, groups]) => groups.length > 0);
}

/** As in `2 regressions, 1 fix`. */
export function countByClass(report: ParityReport): string {
  const counts = sortedGroups(report).map(([name, groups]) => {
    const noun = groups.length === 1 ? name : classNames[name].heading.toLowerCase();
    return `${figure(groups.length)} ${groups[0].accepted ? 'accepted ' : ''}${noun}`;
  });
  return counts.join(', ');
}

export const dtypesOf = ({ seen }: Failure): string[] =>
  (seen?.dtypes ?? []).map((pair) => pair.replace(',', ' with ')).sort();

/** The calls, unless the title names the only one. */
export function callsOf({ seen, cause }: Failure): string[] {
  const calls = seen?.calls.toSorted() ?? [];
  return calls.length === 1 && cause.startsWith(`${calls[0]} `) ? [] : calls;
}

const mostDtypesToName = 60;

function lineOf(failure: Failure): string {
  const calls = callsOf(failure).map((call) => call.replace(/^Tensor\.(?!Load|Fromfile|from_)/, ''));
  // Where nearly any dtype will do, the first few say nothing.
  const dtypes = dtypesOf(failure).length > mostDtypesToName ? [] : dtypesOf(failure);
  const where = [firstFew(calls), firstFew(dtypes, ', ', 3)].filter(Boolean).join('; ');
  return `  - ${failure.cause}${where && ` (${where})`}`;
}

export function describeGroups(report: ParityReport): string[] {
  return sortedGroups(report).map(([name, groups]) => {
    const { heading, meaning } = classNames[name];
    return [
      `${heading}${groups[0].accepted ? ', now accepted' : ''}: ${meaning}`,
      ...groups.map(lineOf),
    ].join('\n');
  });
}
