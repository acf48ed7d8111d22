import { arithmeticEntries } from './arithmetic.js';
import { Ledger, type LedgerEntry } from './entry.js';
import { linalgEntries } from './linalg.js';
import { memoryEntries } from './memory.js';
import { refusalEntries } from './refusals.js';
import { slips } from './slips.js';
import { uniTensorEntries } from './unitensor.js';

/** Every place where the modern design knowingly leaves legacy. */
export const ledgerEntries: readonly LedgerEntry[] = [
  ...slips,
  ...arithmeticEntries,
  ...memoryEntries,
  ...refusalEntries,
  ...uniTensorEntries,
  ...linalgEntries,
];

export const ourLedger = new Ledger(ledgerEntries);
