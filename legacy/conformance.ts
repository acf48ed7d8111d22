import type { Design } from '../api/index.js';

type Conforming<Module extends Design> = Module;

/** Stops compiling if the entry point departs from the public API. */
export type LegacyDesign = Conforming<typeof import('./index.js')>;
