import type { Sources } from './sources.js';

/** Something that stands between the code and a step. */
export interface Finding {
  /** As in `legacy/storage/storage-base.ts`. Left out where the cause has no single place. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** What is wrong, and what to do about it. */
  readonly message: string;
}

interface Requirement {
  /** What is true once it holds, as in "Swapping Mem behind len does not compile". */
  readonly claim: string;
  /** The last step at which it is still asked, where a later one removes its subject. By default, all. */
  readonly lastStep?: number;
}

/** Ends each line of a probe that the compiler must reject. Error codes may follow: `TS2341 TS2445`. */
export const mustNotCompile = '// must not compile';

/**
 * A small module in `probes/`, beside `legacy/`, `api/` and `modern/`. The compiler must reject its marked
 * lines and accept all others, so that a probe cannot pass because of a mistake in the probe.
 */
export interface Probe extends Requirement {
  /** A function can follow the names that a solution chose, or return what it looked for in vain. */
  readonly code: string | ((sources: Sources) => string | Finding);
  /** Also run it, in a process of its own. It must not throw. */
  readonly run?: boolean;
  /** Without this program, the probe is compiled but not run. */
  readonly needs?: 'pytorch';
  /** The place to edit when it fails. */
  where?(sources: Sources): Omit<Finding, 'message'> | undefined;
}

export interface StructuralCheck extends Requirement {
  /** Finds nothing when the claim holds. */
  find(sources: Sources): readonly Finding[];
}

/** Code that our solution deletes, and the modules of the package that take over its job. */
export interface Replacement {
  readonly job: string;
  readonly deleted: RegExp;
  readonly adopted: readonly string[];
}

export interface MigrationStep {
  readonly title: string;
  /** One sentence. */
  readonly why: string;
  /** A file in `migration/steps/`: a unified diff from the step before, with paths as in `a/legacy/type.ts`. */
  readonly patch: string;
  /** The ids of the ledger entries that this step is the first to get right. The last step resolves all. */
  readonly resolves: readonly string[];
  readonly replaces?: readonly Replacement[];
  readonly probes: readonly Probe[];
  readonly structure: readonly StructuralCheck[];
}
