import { readFileSync } from 'node:fs';
import { findSourceMap, type SourceMapping } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Step } from '../../../parity/program/types.js';
import { type Activity, buildUrl, loadBuild } from './build.js';
import { workloads } from './workloads.js';

interface Range {
  readonly startOffset: number;
  readonly endOffset: number;
  readonly count: number;
}

function placesOf(ranges: readonly Range[]): string[] {
  const text = readFileSync(fileURLToPath(buildUrl), 'utf8');
  const map = findSourceMap(buildUrl);
  const ran = new Uint8Array(text.length);
  const length = ({ startOffset, endOffset }: Range): number => endOffset - startOffset;
  for (const range of ranges.toSorted((a, b) => length(b) - length(a)))
    ran.fill(Math.sign(range.count), range.startOffset, range.endOffset);
  const places = new Set<string>();
  let offset = 0;
  for (const [index, line] of text.split('\n').entries()) {
    // The end of a line counts too: the range of a method begins after its name.
    for (const column of [line.search(/\S/), line.length - 1]) {
      const entry: Partial<SourceMapping> | undefined =
        column >= 0 && ran[offset + column] ? map?.findEntry(index, column) : undefined;
      if (entry?.originalSource !== undefined && entry.originalLine !== undefined)
        places.add(`${entry.originalSource.replace(/^.*own:/, '')}:${entry.originalLine + 1}`);
    }
    offset += line.length + 1;
  }
  return [...places];
}

/** The source lines that run, as `file:line`: first those of the last step, then those of the rest. */
export async function linesRun(rerun: Activity): Promise<string[][]> {
  const { Session } = await import('node:inspector/promises');
  const { DesignSession } = await import('../../../parity/subjects/design-session.js');
  const inspector = new Session();
  inspector.connect();
  await inspector.post('Profiler.enable');
  await inspector.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  async function during(work: () => unknown): Promise<string[]> {
    await work();
    const { result } = await inspector.post('Profiler.takePreciseCoverage');
    const functions = result.find(({ url }) => url === buildUrl)?.functions ?? [];
    return placesOf(functions.flatMap(({ ranges }) => ranges));
  }
  const design = await loadBuild();
  if ('workload' in rerun) {
    const [, work] = workloads[rerun.workload](design);
    await during(() => {});
    return [await during(work)];
  }
  await during(() => {});
  const session = new DesignSession(design, rerun.device);
  const run = (steps: readonly Step[]): unknown => steps.map((step) => session.step(step));
  const earlier = await during(() => run(rerun.steps.slice(0, -1)));
  const last = await during(() => run(rerun.steps.slice(-1)));
  const ending = await during(() => session.end());
  return [last, earlier, ending];
}
