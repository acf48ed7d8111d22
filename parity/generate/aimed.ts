import type { CallRecord } from '../calls/record.js';
import { Ledger, type LedgerEntry } from '../ledger/entry.js';
import { planOf } from '../ledger/plan.js';
import { programsOf, type SweepProgram } from './cells.js';
import type { Draw } from './draw.js';
import { edges, mixed, negative, plain } from './palettes.js';

const freeTries = 2;
const mostTries = 8;

/**
 * Draws programs inside a ledger entry. The old subject is no guide there, and chance alone seldom gets in.
 * Any call and dtypes are tried first, and then more and more of the witness's.
 */
export function aimAt(
  entry: LedgerEntry,
  calls: readonly CallRecord[],
): ((draw: Draw) => SweepProgram) | undefined {
  const witness = planOf(entry.witness, new Ledger([]))[entry.witness.length - 1];
  const records = calls.filter(({ id }) => entry.calls.includes(id));
  if (records.length === 0) return undefined;
  return (draw) => {
    for (let tries = 1; ; tries++) {
      const record =
        tries > mostTries / 2 && records.includes(witness.record) ? witness.record : draw.pick(records);
      const [dtype = draw.pick(draw.dtypes), otherDtype] = tries > freeTries ? witness.dtypes : [];
      const [program] = programsOf(draw, {
        records: [record],
        wishes: { dtype, otherDtype, invalid: entry.refused === true },
        palette: draw.pick([edges, mixed, negative, plain]),
      });
      if (tries === mostTries || program.entries.includes(entry)) return { ...program, cells: 1 };
    }
  };
}
