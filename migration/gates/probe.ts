import { runNode } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { bundle } from '../code/bundle.js';
import type { Diagnostic } from '../code/compile.js';
import type { Obstacle } from '../report.js';
import type { Tree } from '../sources.js';
import { mustNotCompile, type Probe } from '../step.js';
import { missingPyTorch } from './pytorch.js';
import { maySkip } from './result.js';
import { thrownIn } from './thrown.js';

type Objection = Omit<Obstacle, 'against'>;

const probeSeconds = 300;

/** Where the compiler's answer to a probe is not the one that the probe asks for. */
export function compilerObjections(code: string, diagnostics: readonly Diagnostic[]): Objection[] {
  const unexpected: Objection[] = [];
  const accepted: Objection[] = [];
  for (const [index, text] of code.split('\n').entries()) {
    const [statement, marker] = text.split(mustNotCompile);
    const detail = [statement.trim()];
    const errors = diagnostics.filter(({ line }) => line === index + 1);
    const reason = errors.length > 0 ? `${errors[0].code}: ${errors[0].message}` : undefined;
    const codes: readonly string[] = marker?.match(/TS\d+/g) ?? [];
    if (marker === undefined) {
      if (reason) unexpected.push({ message: `This must compile, but: ${reason}`, detail });
    } else if (reason === undefined) {
      accepted.push({ message: 'This must not compile, but it does.', detail });
    } else if (codes.length > 0 && !errors.some((error) => codes.includes(error.code))) {
      accepted.push({ message: `This is rejected, but not with ${codes.join(' or ')}: ${reason}`, detail });
    }
  }
  // After a line that fails, the compiler's word on the others means little.
  return unexpected.length > 0 ? unexpected.slice(0, 1) : accepted;
}

/** Runs the probe that is `file` in the tree. */
export async function runProbe(
  probe: Probe,
  tree: Tree,
  file: string,
): Promise<{ failure?: Objection; skip?: string }> {
  const missing = probe.needs === 'pytorch' ? await missingPyTorch() : undefined;
  if (missing !== undefined) {
    return maySkip()
      ? { skip: `"${probe.claim}" needs PyTorch. ${missing}` }
      : { failure: { message: `CI=true allows no skip. ${missing}` } };
  }
  const { succeeded, how, output } = await runNode(['--enable-source-maps', await bundle(tree, file)], {
    cwd: scratchFolder(),
    timeout: probeSeconds * 1000,
    killSignal: 'SIGKILL',
  });
  return succeeded ? {} : { failure: thrownIn(output, `The probe ${how}.`) };
}
