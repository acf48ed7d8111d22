export type { Design } from '../api/index.js';
export { assertParity, checkParity, type ParityOptions, parityTest, type SubjectSource } from './check.js';
export type { StepView, UserEntry } from './ledger/user-ledger.js';
export type { Observation, Snapshot, Step } from './program/types.js';
export type { Failure, ParityReport } from './run/report.js';
export { describeParity } from './text/parity.js';
