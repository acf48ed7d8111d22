import { availableParallelism, cpus } from 'node:os';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { checklist, resolvedBy } from '../checklist.js';
import { bundle } from '../code/bundle.js';
import { projectOf, runCompiler } from '../code/compile.js';
import { interleave } from '../gates/interleave.js';
import type { Measurements } from '../report.js';
import { referenceTree } from '../series.js';
import { Sources, type Tree } from '../sources.js';
import { adoptedBy, linesOfCode, publicMutableFields, uncheckedCasts } from './counts.js';

const compilations = 3;
const accessRounds = 30;

/** The compiler's own figure for a whole run on one thread, at its best, with the trees taking turns. */
async function typeCheckSeconds(trees: readonly Tree[]): Promise<number[]> {
  const projects = trees.map((tree) => projectOf(tree));
  const best = trees.map(() => Infinity);
  for (let round = 0; round < compilations; round++) {
    for (const [index, project] of projects.entries()) {
      const output = await runCompiler(project, ['--singleThreaded', '--extendedDiagnostics']);
      const seconds = /^Total time:\s+([\d.]+)s/m.exec(output)?.[1];
      if (seconds === undefined || output.includes(': error TS'))
        throw new Error(`Step ${index} could not be timed:\n${output}`);
      best[index] = Math.min(best[index], Number(seconds));
    }
  }
  return best;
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
      writeNanoseconds: Math.min(...access[step][0]),
      readNanoseconds: Math.min(...access[step][1]),
    };
  });
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  return { machine, figures };
}
