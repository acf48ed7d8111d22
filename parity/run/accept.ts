// Writes a run's changes and fixes into a ledger.

import { existsSync } from 'node:fs';
import type { z } from 'zod';
import { UsageError } from '../../support/usage-error.js';
import { writeOutput } from '../../support/write-output.js';
import type { AcceptedEntry } from '../ledger/accepted.js';
import { ledgerEntries } from '../ledger/index.js';
import { ledgerSchema } from '../ledger/user-ledger.js';
import { at, readText } from '../program/files.js';
import { parseAs, parseJson } from '../program/schema.js';
import { bareStep } from '../program/types.js';
import { folded, unfolded } from './fold.js';
import { rightAnswer } from './judge.js';
import { anyCarriedOut, type Failure, type ParityReport } from './report.js';

type Entry = z.infer<typeof ledgerSchema>['entries'][number];

/** The entries that the file holds already. Call it before a long run too, so that a bad file is refused early. */
export function entriesIn(path: string): Entry[] {
  if (/\.[cm]?js$/.test(path))
    throw new UsageError(`${path}: --accept writes JSON, and cannot add to a JavaScript ledger or copy one.`);
  if (!existsSync(path)) return [];
  return at(path, () => parseAs(ledgerSchema, parseJson(readText(path)))).entries;
}

function freeId(title: string, taken: readonly { readonly id: string }[]): string {
  const known = ledgerEntries.find(({ reason }) => reason.startsWith(title));
  const words = title.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const stem = known === undefined ? words.slice(0, 8).join('-') : `mended-${known.id}`;
  for (let number = 1; ; number++) {
    const id = number === 1 ? stem : `${stem}-${number}`;
    if (taken.every((entry) => entry.id !== id)) return id;
  }
}

const union = (left: readonly string[] = [], right: readonly string[] = []): string[] | undefined =>
  left.length + right.length === 0 ? undefined : [...new Set([...left, ...right])].sort();

/** What a person wrote into an earlier entry stays. */
function withFailure(entries: readonly Entry[], failure: Failure, stillWrong: readonly Failure[]): Entry[] {
  const { cause, seen, steps, code, difference, sides } = failure;
  const sorted: AcceptedEntry['class'] = failure.class === 'fix' ? 'fix' : 'change';
  const earlier = entries
    .flatMap((entry) => ('class' in entry ? entry : []))
    .find((entry) => entry.class === sorted && entry.difference === cause);
  const [left, right] = sides[0] === rightAnswer ? ['right', 'older'] : ['older', 'newer'];
  const entry = {
    id: freeId(cause, entries),
    class: sorted,
    reason: sorted === 'fix' ? `Mended: ${cause}.` : `In the newer build, ${cause}.`,
    difference: cause,
    only: undefined,
    mends: undefined,
    stillWrongIn: undefined,
    seenIn: undefined,
    seenWith: undefined,
    example: [...code, `${difference.place}: ${left} ${difference.left}, ${right} ${difference.right}`],
    witness: steps.map(bareStep),
    ...earlier,
  };
  const isMended = (fault: string): boolean => fault === cause || seen?.mends.includes(fault) === true;
  const wrongCalls = stillWrong.flatMap(({ class: kind, seen: where }) => {
    if (kind === 'regression')
      return where?.calls.filter((call) => seen?.calls.includes(call) && sorted === 'fix') ?? [];
    return where?.mends.some(isMended) ? where.calls : [];
  });
  const grown = {
    ...entry,
    only: sorted === 'fix' || (earlier && !earlier.only) ? undefined : union(entry.only, seen?.details),
    mends: union(entry.mends, seen?.mends),
    stillWrongIn: union(entry.stillWrongIn, wrongCalls),
    seenIn: union(entry.seenIn, seen?.calls),
    seenWith: union(entry.seenWith, seen?.dtypes),
  };
  return earlier === undefined ? [...entries, grown] : entries.with(entries.indexOf(earlier), grown);
}

/** A step or a line of code to a line, and other lists filled into lines, so that the file reads well. */
function textOf(entries: readonly Entry[]): string {
  const field = ([key, value]: [string, unknown]): string[] => {
    const head = `      ${JSON.stringify(key)}: `;
    if (!Array.isArray(value)) return value === undefined ? [] : [head + JSON.stringify(value)];
    const items = value.map((item) => JSON.stringify(item));
    const standsAlone = key === 'witness' || key === 'example';
    if (!standsAlone && items.join(', ').length < 80) return [`${head}[${items.join(', ')}]`];
    const lines: string[] = [];
    for (const item of items) {
      const last = lines.at(-1);
      if (standsAlone || last === undefined || last.length + item.length > 98) lines.push(item);
      else lines[lines.length - 1] = `${last}, ${item}`;
    }
    return [`${head}[\n        ${lines.join(',\n        ')}\n      ]`];
  };
  const blocks = entries.map(
    (entry) => `\n    {\n${Object.entries(entry).flatMap(field).join(',\n')}\n    }`,
  );
  return `{\n  "version": 1,\n  "entries": [${blocks.join(',')}\n  ]\n}\n`;
}

/**
 * Adds the changes and fixes to the file, with the entries of the ledger that the run used if that is another.
 * In the report that it returns, only regressions still fail.
 */
export function accept(report: ParityReport, path: string, used?: string): ParityReport {
  if (report.tolerated === undefined)
    throw new UsageError(
      'These differences were not sorted, so none can be accepted. Run the shards with --accept.',
    );
  const isAcceptable = (failure: Failure): boolean => failure.class === 'change' || failure.class === 'fix';
  const groups = unfolded([...report.failures, ...report.tolerated]);
  const accepted = groups.filter(isAcceptable);
  const stillWrong = groups.filter((group) => !isAcceptable(group));
  if (accepted.length === 0 && !anyCarriedOut(report.steps)) return report;
  let entries = entriesIn(path);
  const carried = used === undefined ? [] : entriesIn(used);
  entries.push(...carried.filter(({ id }) => entries.every((entry) => entry.id !== id)));
  for (const failure of accepted) entries = withFailure(entries, failure, stillWrong);
  writeOutput(path, textOf(entries));
  const { failures, tolerated } = folded(
    groups.map((group) => (isAcceptable(group) ? { ...group, accepted: true } : group)),
  );
  return {
    ...report,
    failures,
    tolerated,
    holds: failures.length === 0 && !report.interrupted && anyCarriedOut(report.steps),
    notes: [
      ...report.notes,
      `The changes and fixes are accepted in ${path}. Read it, and pass it as --ledger from now on.`,
    ],
  };
}
