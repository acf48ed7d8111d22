// Keeps the index of two builds short enough to read at a glance.
import { classes } from '../ledger/accepted.js';
import type { Failure } from './report.js';

const mostGroups = 20;

export const unfolded = (groups: readonly Failure[]): Failure[] =>
  groups.flatMap((group) => group.parts ?? group);

export function seenInAll(members: readonly Failure[]): Failure['seen'] {
  const all = (key: keyof NonNullable<Failure['seen']>): string[] => [
    ...new Set(members.flatMap(({ seen }) => seen?.[key] ?? [])),
  ];
  return (
    members[0].seen && {
      calls: all('calls'),
      dtypes: all('dtypes'),
      details: all('details'),
      mends: all('mends'),
    }
  );
}

const rankOf = (group: Failure): number => classes.indexOf(group.class ?? 'regression');
const titleOf = (group: Failure): string =>
  group.class === 'wrong in both' ? 'faults that both builds have' : (group.topic ?? group.cause);
const topicOf = (group: Failure): string => `${group.class}: ${titleOf(group)}`;

/**
 * Sorts the groups by class. While there are too many, those of one topic become the parts of one group, the
 * least urgent class first. The second list is of the groups that do not fail the run.
 */
export function folded(fine: readonly Failure[]): { failures: Failure[]; tolerated: Failure[] } {
  let groups = fine.toSorted((a, b) => rankOf(a) - rankOf(b));
  const topics = [...new Set(groups.map(topicOf))]
    .map((topic) => groups.filter((group) => topicOf(group) === topic))
    .sort((a, b) => rankOf(b[0]) - rankOf(a[0]) || b.length - a.length);
  for (const parts of topics) {
    if (groups.length <= mostGroups || parts.length === 1) continue;
    const [first] = parts;
    const whole: Failure = {
      ...first,
      group: topicOf(first),
      cause: titleOf(first),
      seen: seenInAll(parts),
      occurrences: parts.reduce((sum, { occurrences }) => sum + occurrences, 0),
      parts,
    };
    groups = groups.flatMap((group) => (group === first ? whole : parts.includes(group) ? [] : group));
  }
  const isTolerated = (group: Failure): boolean => group.class === 'wrong in both' || group.accepted === true;
  return { failures: groups.filter((group) => !isTolerated(group)), tolerated: groups.filter(isTolerated) };
}
