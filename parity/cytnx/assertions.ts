// The lines of Python that hold a step to its right answer. They ask only for what the faulty build got wrong, so
// that a sound build passes even if it has chosen another dtype or rank on purpose.
import { type DtypeName, isFloating, isInteger } from '../program/dtypes.js';
import type { Encoded, Result, Snapshot, TensorSnapshot } from '../program/types.js';
import { upTo } from '../reference/variables.js';
import { bytes, list, literal, type, value } from './literals.js';

const mostListed = 32;
const mostPicked = 4;
/** Stands for the shape and size of a tensor that no longer fits its storage. It is never asserted. */
const broken = 'broken';

/** Elements of a variable or a result, and the expression that reads them. */
interface Elements {
  readonly code: string;
  readonly dtype: DtypeName;
  readonly values: readonly Encoded[];
  readonly isList: boolean;
}

export interface Description {
  readonly elements: readonly Elements[];
  /** Other facts: an expression, and its value as Python. */
  readonly facts: ReadonlyMap<string, string>;
}

function describeTensor(x: string, { dtype, shape, contiguous, values }: TensorSnapshot): Description {
  const facts = new Map([[`${x}.dtype()`, `int(${type(dtype)})`]]);
  if (contiguous !== undefined) facts.set(`${x}.is_contiguous()`, literal(contiguous));
  facts.set(`${x}.shape()`, shape ? literal(shape) : broken);
  facts.set(`${x}.storage().size()`, values ? literal(values.length) : broken);
  return { facts, elements: values ? [{ code: `values(${x})`, dtype, values, isList: true }] : [] };
}

export function describe(x: string, snapshot: Snapshot): Description {
  if (snapshot.kind === 'Tensor') return describeTensor(x, snapshot);
  if (snapshot.kind === 'UniTensor') {
    const { labels, rowrank, bonds, blocks } = snapshot;
    const parts = blocks.map(({ tensor }, i) => describeTensor(`${x}.get_block_(${i})`, tensor));
    const sorted = bonds.map((bond) => Object.fromEntries(Object.entries(bond).sort()));
    const facts = new Map([
      [`${x}.labels()`, literal(labels)],
      [`${x}.rowrank()`, literal(rowrank)],
      [`[bond_facts(bond) for bond in ${x}.bonds()]`, literal(sorted)],
      [`${x}.is_diag()`, literal(snapshot.diagonal === true)],
      [`${x}.Nblocks()`, literal(blocks.length)],
      ...blocks.flatMap(({ qindices }, i): [string, string][] =>
        qindices ? [[`${x}.get_qindices(${i})`, literal(qindices)]] : [],
      ),
      ...parts.flatMap((part) => [...part.facts]),
    ]);
    return { facts, elements: parts.flatMap((part) => part.elements) };
  }
  const { dtype } = snapshot;
  const elements =
    snapshot.kind === 'Storage'
      ? { code: `values(${x})`, dtype, values: snapshot.values, isList: true }
      : { code: `value_of(${x})`, dtype, values: [snapshot.value], isList: false };
  return { facts: new Map([[`${x}.dtype()`, `int(${type(dtype)})`]]), elements: [elements] };
}

/** Of a result that is not unique, whose elements and layout are free. */
export function outlineOf(x: string, snapshot: Snapshot): Description {
  const facts = [...describe(x, snapshot).facts].filter(([code]) => !code.endsWith('.is_contiguous()'));
  return { elements: [], facts: new Map(facts) };
}

export function describeResult(code: string, target: string | undefined, result: Result): Description {
  if (typeof result !== 'object' || 'hex' in result)
    return {
      elements: [],
      facts: new Map([[code, typeof result === 'object' ? bytes(result) : literal(result)]]),
    };
  const { dtype } = result;
  const facts = new Map([[`${target}.dtype()`, `int(${type(dtype)})`]]);
  return { facts, elements: [{ code, dtype, values: [result.value], isList: false }] };
}

const partsOf = (encoded: Encoded): number[] =>
  typeof encoded === 'object' ? encoded.map(Number) : [Number(encoded), 0];

/**
 * Infinite where only one is NaN. Between dtypes of one kind, the sign of a real zero and the last digits of a long
 * integer count too, for the least that a double can.
 */
function distance(left: Encoded, right: Encoded, ofOneKind: boolean): number {
  if (String(left) === String(right)) return 0;
  const [a, b] = [partsOf(left), partsOf(right)];
  const gaps = a.map((part, i) => (Object.is(part, b[i]) ? 0 : Math.abs(part - b[i])));
  const gap = gaps.some(Number.isNaN) ? Infinity : Math.max(...gaps);
  return gap === 0 && ofOneKind && typeof left !== 'object' ? Number.MIN_VALUE : gap;
}

function reachOf({ values }: Elements, allowance: number): number {
  const sizes = values.map((encoded) => Math.hypot(...partsOf(encoded))).filter(Number.isFinite);
  return allowance * sizes.reduce((largest, size) => Math.max(largest, size), 1);
}

function expectation(right: Elements, within: number, suspects: readonly number[]): string[] {
  const { code, dtype, values, isList } = right;
  const tolerance = within > 0 ? `, within=${Number(within.toPrecision(2))}` : '';
  const spelled = (index: number): string => value(dtype, values[index]);
  if (values.length <= mostListed)
    return [`expect(${code}, ${isList ? list(upTo(values.length).map(spelled)) : spelled(0)}${tolerance})`];
  const among = suspects.length > 0 ? suspects : upTo(values.length);
  const picked = upTo(mostPicked).map((k) => among[Math.round((k * (among.length - 1)) / (mostPicked - 1))]);
  return [...new Set(picked)].map((index) => `expect(${code}[${index}], ${spelled(index)}${tolerance})`);
}

export type Allowance = (dtype: DtypeName) => number;

/** `slack` scales how far off an element must be to count. */
function wrongElements(right: Elements, wrong: Elements, allowance: Allowance, slack: 0 | 1): string[] {
  const { code, values } = right;
  if (values.length !== wrong.values.length)
    return values.length > mostListed
      ? [`expect(len(${code}), ${values.length})`]
      : expectation(right, reachOf(right, allowance(right.dtype)), []);
  const within = slack * reachOf(right, allowance(right.dtype));
  const ofOneKind = [isInteger, isFloating].some((is) => is(right.dtype) && is(wrong.dtype));
  const isOff = (i: number): boolean => distance(values[i], wrong.values[i], ofOneKind) > 1.1 * within;
  const suspects = upTo(values.length).filter(isOff);
  return suspects.length === 0 ? [] : expectation(right, within, suspects);
}

const factLines = (facts: Iterable<[string, string]>): string[] =>
  [...facts].filter(([, right]) => right !== broken).map(([code, right]) => `expect(${code}, ${right})`);

/** Each pair is a right description, and the faulty build's if it gave one. */
export function assertionsOf(pairs: readonly [Description, Description?][], allowance: Allowance): string[] {
  const elementLines = (slack: 0 | 1): string[] =>
    pairs.flatMap(([right, wrong]) =>
      right.elements.flatMap((elements) => {
        const other = wrong?.elements.find(({ code }) => code === elements.code);
        return other ? wrongElements(elements, other, allowance, slack) : [];
      }),
    );
  const wrongFacts = pairs.flatMap(([right, wrong]) =>
    wrong ? [...right.facts].filter(([code, fact]) => (wrong.facts.get(code) ?? fact) !== fact) : [],
  );
  // In order of what matters most: wrong values, other facts, values that are off by no more than rounding.
  const candidates = [elementLines(1), factLines(wrongFacts.slice(0, mostPicked)), elementLines(0)];
  return (
    candidates.find((lines) => lines.length > 0) ??
    pairs.flatMap(([{ elements, facts }]) =>
      elements.length === 0
        ? factLines(facts)
        : elements.flatMap((one) => expectation(one, reachOf(one, allowance(one.dtype)), [])),
    )
  );
}
