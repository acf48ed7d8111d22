export type { Design } from '../api/index.js';
export type { StepView, UserEntry } from '../parity/ledger/user-ledger.js';
export type { Observation, Snapshot, Step } from '../parity/program/types.js';
export type { Failure, ParityReport } from '../parity/run/report.js';
export { describeParity } from '../parity/text/parity.js';
export { assertParity, checkParity, type ParityOptions, parityTest, type SubjectSource } from './check.js';
