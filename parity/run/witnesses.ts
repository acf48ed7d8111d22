import { Ledger, type LedgerEntry } from '../ledger/entry.js';
import { planOf } from '../ledger/plan.js';
import { judge, type Pair } from './judge.js';

/** What is wrong with an entry's witness on this pair of subjects, if anything. */
export async function witnessComplaint(
  pair: Pair,
  entries: readonly LedgerEntry[],
  id: string,
): Promise<string | undefined> {
  const own = entries.filter((entry) => entry.id === id);
  const [{ witness }] = own;
  const plan = planOf(witness, new Ledger(own));
  if (!plan[witness.length - 1]?.entries.length)
    return 'the entry does not apply to the last step of its witness';
  const { excusedBy, finding, stopped } = await judge(pair, plan);
  if (finding !== undefined) {
    const { sides, difference } = finding;
    return `its witness fails: ${difference.place}, ${sides[0]} ${difference.left}, ${sides[1]} ${difference.right}`;
  }
  if (excusedBy === id) return undefined;
  return stopped === undefined
    ? 'the subjects no longer differ on its witness, so remove it'
    : `its witness was skipped (${stopped})`;
}
