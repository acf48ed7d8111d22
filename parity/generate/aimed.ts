import { calls } from '../calls/index.js';
import { Ledger, type LedgerEntry } from '../ledger/entry.js';
import { planOf } from '../ledger/plan.js';
import { dtypeNames } from '../program/dtypes.js';
import { programsOf, type SweepProgram } from './cells.js';
import type { Draw } from './draw.js';
import { edges, mixed, negative, plain } from './palettes.js';

const freeTries = 2;
const mostTries = 8;

/**
 * Draws programs inside a ledger entry. The old subject is no guide there, and chance alone seldom gets in.
 * Any call and dtypes are tried first, and then more and more of the witness's.
 */
export function aimAt(entry: LedgerEntry): (draw: Draw) => SweepProgram {
  const witness = planOf(entry.witness, new Ledger([]))[entry.witness.length - 1];
  const records = calls.filter(({ id }) => entry.calls.includes(id));
  return (draw) => {
    for (let tries = 1; ; tries++) {
      const record = tries > mostTries / 2 ? witness.record : draw.pick(records);
      const [dtype = draw.pick(dtypeNames), otherDtype] = tries > freeTries ? witness.dtypes : [];
      const [program] = programsOf(draw, {
        records: [record],
        wishes: { dtype, otherDtype, invalid: entry.refused === true },
        palette: draw.pick([edges, mixed, negative, plain]),
      });
      if (tries === mostTries || program.entries.includes(entry)) return { ...program, cells: 1 };
    }
  };
}
