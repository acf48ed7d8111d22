import { allowanceFor } from '../program/allowance.js';
import { type DtypeName, isComplex, isFloating } from '../program/dtypes.js';
import {
  isTypedNumber,
  type Observation,
  type RecordedStep,
  type Snapshot,
  variablesMade,
} from '../program/types.js';
import type { Flaw } from '../reference/linalg/flaws.js';
import {
  type Allowance,
  assertionsOf,
  type Description,
  describe,
  describeResult,
  outlineOf,
} from './assertions.js';
import { claimLines } from './claims.js';
import { helpersFor } from './helper-text.js';
import { text, type, variable } from './literals.js';
import { recordsOf, type Statement, statementsOf } from './statements.js';

export interface PythonCase {
  readonly title: string;
  /** Up to the failing step, each with its right answer as `expect`. With none, a step must only come to an end. */
  readonly steps: readonly RecordedStep[];
  /** What the faulty build answered to the last step. */
  readonly wrong?: Observation;
  /** What a sound build answered to it, where that may be a refusal or have another dtype. */
  readonly sound?: Observation;
  /** Where the last step has many right answers: the property that the faulty build's results lack. */
  readonly flaw?: Flaw;
  /** The fault is that the steps lose memory. */
  readonly leaks?: boolean;
  /** How long one step may take. */
  readonly timeoutSeconds?: number;
}

export interface PythonText {
  /** The steps and their checks, for a terminal. */
  readonly lines: string[];
  /** A script and a pytest module in one, which needs only cytnx and NumPy. */
  readonly file: string;
}

const longestLine = 200;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
function lineOf({ code, into = [], listOf }: Statement): string {
  if (into.length === 0) return code;
  return `${listOf === 1 ? `[${into[0]}]` : into.join(', ')} = ${code}`;
}

const dtypesIn = (snapshot: Snapshot): DtypeName[] =>
  snapshot.kind === 'UniTensor' ? snapshot.blocks.map(({ tensor }) => tensor.dtype) : [snapshot.dtype];

/** Rounding in any step may carry on to the last. */
function allowanceIn(steps: readonly RecordedStep[]): Allowance {
  const dtypes = steps.flatMap(({ args = [], expect }) => [
    ...args.filter(isTypedNumber).map(({ dtype }) => dtype),
    ...Object.values(expect?.changed ?? {}).flatMap(dtypesIn),
  ]);
  const rounds = recordsOf(steps).some(
    (record) => record?.rounding === 'always' || (record?.rounding === 'complex' && dtypes.some(isComplex)),
  );
  return (dtype) => (rounds && isFloating(dtype) ? allowanceFor([...dtypes, dtype]) : 0);
}

function checksOf({ steps, wrong, flaw }: PythonCase, last: Statement): string[] {
  const properties = flaw === undefined ? [] : claimLines(flaw);
  if (properties.length > 0) return properties;
  const isJudged = recordsOf(steps).at(-1)?.judged !== undefined;
  const described = (name: string, snapshot: Snapshot): Description =>
    isJudged && variablesMade(steps[steps.length - 1]).includes(name)
      ? outlineOf(variable(name), snapshot)
      : describe(variable(name), snapshot);
  const right = steps[steps.length - 1].expect ?? {};
  const before = new Map(steps.slice(0, -1).flatMap(({ expect }) => Object.entries(expect?.changed ?? {})));
  const answered =
    wrong?.fault === undefined && Boolean(wrong?.error) === Boolean(right.error) ? wrong : undefined;
  if (isJudged && answered === undefined) return [];
  const pairs = Object.keys({ ...right.changed, ...answered?.changed }).flatMap(
    (name): Parameters<typeof assertionsOf>[0] => {
      const [sound, faulty] = [right, answered].map(
        (side) => side && (side.changed?.[name] ?? before.get(name)),
      );
      if (sound === undefined) return [];
      return [[described(name, sound), faulty && described(name, faulty)]];
    },
  );
  const [result, wrongResult] = [right.result, answered?.result].map((given) =>
    given === undefined ? undefined : describeResult('result', last.target, given),
  );
  return assertionsOf(result ? [[result, wrongResult], ...pairs] : pairs, allowanceIn(steps));
}

/** Where a sound build gives another dtype, the right values are those of the faulty build's dtype alone. */
function guarded({ steps, wrong, sound }: PythonCase, checks: string[]): string[] {
  const { as, on, expect } = steps[steps.length - 1];
  const name = as ?? on ?? '';
  const [right, faulty, other] = [expect, wrong, sound].map((side) => {
    const earlier =
      side === expect || side === undefined ? [] : steps.slice(0, -1).map((step) => step.expect);
    const snapshot = [...earlier, side].findLast((seen) => seen?.changed?.[name])?.changed?.[name];
    return snapshot && dtypesIn(snapshot)[0];
  });
  if (checks.length === 0 || right === undefined || right !== faulty || (other ?? right) === right)
    return checks;
  return [`if ${variable(name)}.dtype() == int(${type(right)}):`, ...indented(checks)];
}

function linesOf(failure: PythonCase): string[] {
  const { steps, leaks } = failure;
  return statementsOf(steps).flatMap((statement, index) => {
    const { expect } = steps[index];
    const line = lineOf(statement);
    const isChecked = index === steps.length - 1 && !leaks;
    const isOpen = expect === undefined || expect.undefined !== undefined || expect.fault !== undefined;
    if (isChecked ? isOpen : expect?.error)
      return ['with contextlib.suppress(Exception):', ...indented([line])];
    if (!isChecked) return [line];
    const call = expect?.error
      ? ['with refused():', ...indented([line])]
      : [expect?.result === undefined ? line : `result = ${line}`];
    const checks = guarded(failure, checksOf(failure, statement));
    if (!failure.sound?.error || expect?.error) return [...call, ...checks];
    const refusal = ['except Exception:', '    pass  # A sound build may refuse this.'];
    return [
      'try:',
      ...indented(call),
      ...refusal,
      ...(checks.length > 0 ? ['else:', ...indented(checks)] : []),
    ];
  });
}

const leakCheck = 'expect(leaked_by(steps, allocation_meter(), repeats=50), 0)';

function fileOf({ title, wrong, leaks, timeoutSeconds = 5 }: PythonCase, lines: readonly string[]): string {
  const steps = ['def steps() -> None:', ...indented(lines)];
  const run = leaks ? leakCheck : 'steps()';
  const isFatal = wrong?.fault !== undefined;
  const test = isFatal
    ? [
        '# In a process of its own, so that a crash or a hang fails this test alone.',
        'subprocess.run([sys.executable, __file__], check=True)',
      ]
    : [run];
  const alarm = `faulthandler.dump_traceback_later(${2 * timeoutSeconds}, exit=True)`;
  const { imports, definitions } = helpersFor([...steps, run].join('\n'));
  const head = [
    `""${text(title)}""`,
    '',
    'import importlib.util  # Cytnx 1.1.1 uses it without importing it.',
    ...(isFatal ? ['import faulthandler', 'import subprocess', 'import sys'] : []),
    ...imports.filter((line) => !/cytnx|numpy/.test(line)),
    '',
    ...imports.filter((line) => /cytnx|numpy/.test(line)),
  ];
  const parts = [
    head,
    ...definitions.map((definition) => [definition]),
    steps,
    ['def test_steps() -> None:', ...indented(test)],
    ['if __name__ == "__main__":', ...indented(isFatal ? ['faulthandler.enable()', alarm, run] : [run])],
  ];
  return `${parts.map((part) => part.join('\n')).join('\n\n\n')}\n`;
}

/** A failing program as Python that fails on the faulty build, and passes on a sound one. */
export function toPython(failure: PythonCase): PythonText {
  const lines = linesOf(failure);
  const short = lines.map((line) => (line.length > longestLine ? `${line.slice(0, longestLine)} ...` : line));
  if (failure.leaks) short.push('# Each run of these lines loses memory.');
  return { lines: short, file: fileOf(failure, lines) };
}
