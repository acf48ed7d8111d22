import type { LedgerEntry } from './entry.js';

export const ledgerEntries: readonly LedgerEntry[] = [];
