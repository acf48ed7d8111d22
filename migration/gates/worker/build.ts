import { openSync, writeSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Design } from '../../../api/index.js';
import type { Step } from '../../../parity/program/types.js';
import type { WorkloadName } from './workloads.js';

/** A program, or a case of the benchmark. */
export type Activity =
  { readonly steps: readonly Step[]; readonly device: number } | { readonly workload: WorkloadName };

/** Also a whole program by its name, which cannot be run again to find suspects. */
export type Announcement = Activity | { readonly program: string };

const [buildFile, activityPath] = process.argv.slice(2);
const activityFile = openSync(activityPath, 'w');
let beats = 0;

export const buildUrl: string = pathToFileURL(buildFile).href;

/** The type gate has checked that the entry point is a Design. */
export const loadBuild = (): Promise<Design> => import(buildUrl);

/** Written at once, since a call that hangs never lets a message out. */
export function announce(activity: Announcement): void {
  writeSync(activityFile, `${++beats}\n${JSON.stringify(activity)}\n`, 0);
}
