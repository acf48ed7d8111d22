import { parseSync } from 'oxc-parser';
import { counted } from '../../parity/text/words.js';
import { messageOf } from '../../support/message-of.js';
import { compile, type Diagnostic } from '../code/compile.js';
import { entryPoint } from '../code/tree.js';
import type { Obstacle } from '../report.js';
import { Sources, type Tree } from '../sources.js';
import type { Finding, MigrationStep, Probe, StructuralCheck } from '../step.js';
import { steps as referenceSteps } from '../steps/index.js';
import { compilerObjections, runProbe } from './probe.js';
import type { Verdict } from './result.js';

const conformanceFile = 'probes/public-api.ts';
const conformance = `import type { Design } from '../api/index.js';
import * as design from '../${entryPoint.replace(/ts$/, 'js')}';
design satisfies Design;
`;

/** A step's checks meet code of any shape, and one that cannot make sense of it has not held. */
function attempt<T>(work: () => T): T | Finding {
  try {
    return work();
  } catch (error) {
    return { message: `This could not be checked: ${messageOf(error)}` };
  }
}

/** What the compiler and the parser say of a tree: the first two gates, for any step, from one compilation. */
export class Inspection {
  private readonly sources: Sources;
  private readonly written = new Map<Probe, { file: string; code: string | Finding }>();
  private readonly runs = new Map<Probe, ReturnType<typeof runProbe>>();
  private diagnostics: readonly Diagnostic[] = [];

  private constructor(
    readonly tree: Tree,
    private readonly steps: readonly MigrationStep[],
  ) {
    this.sources = new Sources(tree);
  }

  static async of(tree: Tree, steps: readonly MigrationStep[] = referenceSteps): Promise<Inspection> {
    const inspection = new Inspection(tree, steps);
    const files = new Map([...tree, [conformanceFile, conformance]]);
    for (const [index, probe] of steps.flatMap(({ probes }) => probes).entries()) {
      const [file, code] = [`probes/probe-${index + 1}.ts`, inspection.write(probe)];
      inspection.written.set(probe, { file, code });
      if (typeof code === 'string') files.set(file, code);
    }
    inspection.diagnostics = await compile(files);
    return inspection;
  }

  /** False after a syntax error, at which the compiler stops and so says nothing of the probes. */
  get parses(): boolean {
    return this.sources.files.every(({ path, text }) => parseSync(path, text).errors.length === 0);
  }

  types(): Verdict {
    const probeFiles = new Set([...this.written.values()].map(({ file }) => file));
    const errors = this.diagnostics
      .filter(({ file }) => !probeFiles.has(file))
      .map(({ file, line, code, message }) =>
        file === conformanceFile
          ? { against: 'The public API is unchanged', file: entryPoint, line: 1, message }
          : { against: 'The code compiles', file, line, message: `${code}: ${message}` },
      );
    const silenced = this.sources.files.flatMap(({ path, text }) =>
      text.split('\n').flatMap((line, index) => {
        const directive = /\/[/*][\s/*]*(@ts-(?:nocheck|ignore))/i.exec(line)?.[1];
        const message = `${directive} hides errors from this gate. Remove it.`;
        return directive ? [{ against: 'The code compiles', file: path, line: index + 1, message }] : [];
      }),
    );
    return { summary: counted(this.sources.files.length, 'file'), obstacles: [...errors, ...silenced] };
  }

  /** What can be found against a step without running anything. */
  staticObstacles(step: number): Obstacle[] {
    const { probes, structure } = this.standingAt(step);
    return [
      ...structure.flatMap((check) => this.structural(check)),
      ...probes.flatMap((probe) => this.compiled(probe)),
    ];
  }

  async probes(step: number): Promise<Verdict> {
    const { probes, structure } = this.standingAt(step);
    const obstacles = this.staticObstacles(step);
    const skipped: string[] = [];
    for (const probe of this.types().obstacles.length > 0 ? [] : probes) {
      const { file = '', code } = this.written.get(probe) ?? {};
      if (!probe.run || typeof code !== 'string' || this.compiled(probe).length > 0) continue;
      const run = this.runs.get(probe) ?? runProbe(probe, new Map([...this.tree, [file, code]]), file);
      this.runs.set(probe, run);
      const { failure, skip } = await run;
      if (failure !== undefined) obstacles.push(this.placed(probe, failure));
      if (skip !== undefined) skipped.push(skip);
    }
    const summary = `${counted(probes.length, 'probe')}, ${counted(structure.length, 'structural check')}`;
    return { summary, obstacles, skipped };
  }

  /** The requirements of this step and those of earlier ones that still stand, the latest last. */
  private standingAt(step: number): Pick<MigrationStep, 'probes' | 'structure'> {
    const stands = ({ lastStep = step }: Probe | StructuralCheck): boolean => lastStep >= step;
    const steps = this.steps.slice(0, step);
    return {
      probes: steps.flatMap(({ probes }) => probes.filter(stands)),
      structure: steps.flatMap(({ structure }) => structure.filter(stands)),
    };
  }

  private write({ code }: Probe): string | Finding {
    const text = attempt(() => (typeof code === 'string' ? code : code(this.sources)));
    if (typeof text !== 'string') return text;
    // One syntax error would stop the compiler from checking any file.
    const [error] = parseSync('probe.ts', text).errors;
    return error === undefined ? text : { message: `The probe does not parse: ${error.message}` };
  }

  private structural(check: StructuralCheck): Obstacle[] {
    return [attempt(() => check.find(this.sources))]
      .flat()
      .map((finding) => ({ ...finding, against: check.claim }));
  }

  private compiled(probe: Probe): Obstacle[] {
    const { file, code = '' } = this.written.get(probe) ?? {};
    if (typeof code !== 'string') return [this.placed(probe, code)];
    const own = this.diagnostics.filter((diagnostic) => diagnostic.file === file);
    return compilerObjections(code, own).map((objection) => this.placed(probe, objection));
  }

  private placed(probe: Probe, finding: Omit<Obstacle, 'against'>): Obstacle {
    const place = finding.file === undefined ? attempt(() => probe.where?.(this.sources)) : finding;
    return { ...finding, file: place?.file, line: place?.line, against: probe.claim };
  }
}
