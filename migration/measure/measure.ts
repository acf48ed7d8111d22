import { readFileSync, symlinkSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { median } from '../../bench/statistics.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { checklist, resolvedBy } from '../checklist.js';
import { bundle, requireFromPackage } from '../code/bundle.js';
import { projectOf, runCompiler } from '../code/compile.js';
import { interleave } from '../gates/interleave.js';
import type { Measurements } from '../report.js';
import { referenceTree } from '../series.js';
import { Sources, type Tree } from '../sources.js';
import { adoptedBy, linesOfCode, publicMutableFields, uncheckedCasts } from './counts.js';

const compilations = 5;
const accessRounds = 30;

/** The processor time of ended children, which a busy machine leaves alone. Only Linux tells it; elsewhere, wall time. */
function childSeconds(): number {
  if (process.platform !== 'linux') return performance.now() / 1000;
  const [user, system] = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

/** A whole run of the compiler on one thread, with the trees taking turns. */
async function typeCheckSeconds(trees: readonly Tree[]): Promise<number[]> {
  const projects = trees.map((tree) => projectOf(tree));
  // The sources of torch/, unlike its declarations, import zod.
  const libraries = join(requireFromPackage.resolve('zod/package.json'), '..', '..');
  for (const project of projects) symlinkSync(libraries, join(project, 'node_modules'), 'junction');
  const seconds = trees.map((): number[] => []);
  for (let round = 0; round < compilations; round++) {
    for (const [index, project] of projects.entries()) {
      const started = childSeconds();
      const errors = await runCompiler(project, ['--singleThreaded']);
      if (errors !== '') throw new Error(`Step ${index} could not be timed:\n${errors}`);
      seconds[index].push(childSeconds() - started);
    }
  }
  return seconds.map(median);
}

/** Measures the proposal's claims on legacy and after every step. */
export async function measure(): Promise<Measurements> {
  const own = [0, ...checklist().map(({ step }) => step)].map(referenceTree);
  const adopted = own.map(adoptedBy);
  const whole = own.map((tree, step) => new Map([...tree, ...adopted[step]]));
  const seconds = await typeCheckSeconds(whole);
  const access = await interleave(
    await Promise.all(own.map((tree) => bundle(tree))),
    ['write', 'read'],
    accessRounds,
  );
  const figures = own.map((tree, step) => {
    const sources = new Sources(whole[step]);
    return {
      step,
      ownLines: linesOfCode(new Sources(tree)),
      adoptedLines: linesOfCode(new Sources(adopted[step])),
      typeCheckSeconds: seconds[step],
      uncheckedCasts: uncheckedCasts(sources),
      publicMutableFields: publicMutableFields(sources),
      ledgerEntriesLeft: ledgerEntries.length - resolvedBy(step).length,
      writeNanoseconds: median(access[step][0]),
      readNanoseconds: median(access[step][1]),
    };
  });
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  return { machine, figures };
}
