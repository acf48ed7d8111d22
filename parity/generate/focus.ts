import { nearestName } from '../../support/names.js';
import { UsageError } from '../../support/usage-error.js';
import type { CallRecord } from '../calls/record.js';
import type { PlannedStep } from '../ledger/plan.js';
import { type DtypeName, dtypeNames } from '../program/dtypes.js';
import type { Group } from './cells.js';
import type { Narrowing } from './narrowing.js';

export interface Focus {
  /** Every call that the run could make. */
  readonly known: readonly CallRecord[];
  readonly records: readonly CallRecord[];
  readonly dtypes: readonly DtypeName[];
}

/** The items that any of the patterns names. Case counts only where it tells two items apart. */
function chosen<T>(
  noun: string,
  patterns: readonly string[] | undefined,
  items: readonly T[],
  namesOf: (item: T) => string[],
): readonly T[] {
  if (patterns === undefined) return items;
  if (patterns.length === 0) throw new UsageError(`The list of ${noun}s is empty.`);
  const matches = patterns.flatMap((pattern) => {
    const source = `^${pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`;
    const found = ['', 'i']
      .map((flags) =>
        items.filter((item) => namesOf(item).some((name) => new RegExp(source, flags).test(name))),
      )
      .find((some) => some.length > 0);
    if (found !== undefined) return found;
    const { hint } = nearestName(pattern, items.flatMap(namesOf));
    throw new UsageError(`No ${noun} matches ${JSON.stringify(pattern)}. ${hint}`.trim());
  });
  return items.filter((item) => matches.includes(item));
}

export function focusOf({ calls, dtypes }: Narrowing, records: readonly CallRecord[]): Focus {
  return {
    known: records,
    records: chosen('call', calls, records, ({ id }) => [id, id.slice(id.indexOf('.') + 1)]),
    dtypes: chosen('dtype', dtypes, dtypeNames, (name) => [name]),
  };
}

export function focused<G extends Group>(focus: Focus, groups: readonly G[]): G[] {
  const isWanted = (dtype: DtypeName | undefined): boolean =>
    dtype === undefined || focus.dtypes.includes(dtype);
  return groups
    .filter(({ wishes }) => isWanted(wishes.dtype) && isWanted(wishes.otherDtype))
    .map((group) => ({ ...group, records: group.records.filter((record) => focus.records.includes(record)) }))
    .filter(({ records }) => records.length > 0);
}

/** The program up to its first step on another dtype, such as the result of a promotion. */
export function within({ dtypes }: Focus, plan: readonly PlannedStep[]): readonly PlannedStep[] {
  const end = plan.findIndex((planned) => planned.dtypes.some((dtype) => !dtypes.includes(dtype)));
  return end === -1 ? plan : plan.slice(0, end);
}
