// A step's arguments as Python. Whatever text a program holds comes out as a string literal, never as code.
import { isFileBytes } from '../calls/spelled-out.js';
import { type DtypeName, facts, isDtypeName, isFloating } from '../program/dtypes.js';
import { isPattern } from '../program/pattern.js';
import {
  type Encoded,
  type EncodedReal,
  isRef,
  isTypedNumber,
  type Pattern,
  type TypedNumber,
} from '../program/types.js';

/** Other names than generated ones could be keywords, or hide a helper. */
export const variable = (name: string): string => (/^[a-z]\d*$/.test(name) ? name : `v_${name}`);

export const text = (value: string): string =>
  JSON.stringify(value).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (hidden) => `\\U${hidden.codePointAt(0)?.toString(16).padStart(8, '0')}`,
  );

function float(encoded: EncodedReal): string {
  const value = Number(encoded);
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  const digits = Object.is(value, -0) ? '-0' : String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

function complex([re, im]: readonly [EncodedReal, EncodedReal]): string {
  // The short form is a sum, which loses the sign of a zero.
  if (typeof re === 'string' || typeof im === 'string') return `complex(${float(re)}, ${float(im)})`;
  return `(${re} ${im < 0 ? '-' : '+'} ${Math.abs(im)}j)`;
}

export function value(dtype: DtypeName, encoded: Encoded): string {
  if (typeof encoded === 'object') return complex(encoded);
  if (typeof encoded === 'boolean') return encoded ? 'True' : 'False';
  return facts[dtype].kind === 'float' ? float(encoded) : String(BigInt(encoded));
}

export const list = (items: readonly string[]): string => `[${items.join(', ')}]`;

/** A typed number is the Python number of the same value. */
export function literal(wire: unknown): string {
  if (isRef(wire)) return variable(wire.ref);
  if (isTypedNumber(wire)) return value(wire.dtype, wire.value);
  if (Array.isArray(wire)) return list(wire.map(literal));
  if (typeof wire === 'string') return text(wire);
  if (typeof wire === 'boolean') return value('Bool', wire);
  if (typeof wire !== 'object' || wire === null) return String(Number(wire));
  const members = Object.entries(wire).map(([key, member]) => `${text(key)}: ${literal(member)}`);
  return `{${members.join(', ')}}`;
}

/** The items of a list, for a call that takes them one by one. */
export const spread = (wire: unknown): string => literal(wire).slice(1, -1);

function dtypeIn(wire: unknown): DtypeName {
  if (isDtypeName(wire)) return wire;
  throw new TypeError(`${JSON.stringify(wire)} is not a dtype.`);
}

export const type = (wire: unknown): string => `Type.${dtypeIn(wire)}`;

function numpyType(dtype: DtypeName): string {
  const { kind, bits } = facts[dtype];
  const stem = { complex: 'complex', float: 'float', signed: 'int', unsigned: 'uint', bool: 'bool' }[kind];
  return kind === 'bool' ? stem : `${stem}${kind === 'complex' ? 2 * bits : bits}`;
}

const numpyScalar = ({ dtype, value: encoded }: TypedNumber): string =>
  `numpy.${dtype === 'Bool' ? 'bool_' : numpyType(dtype)}(${value(dtype, encoded)})`;

/** Python's own numbers stand for these dtypes. */
export const isPythonNumber = ({ dtype }: TypedNumber): boolean =>
  /^(ComplexDouble|Double|Int64)$/.test(dtype);

/** For writing, where only a number's value counts. A Scalar would go through a double. */
export const written = (wire: unknown): string =>
  isTypedNumber(wire) && wire.numpy ? numpyScalar(wire) : literal(wire);

/** For arithmetic, where a number's dtype counts as well. */
export const operand = (wire: unknown): string =>
  isTypedNumber(wire) && !wire.numpy && !isPythonNumber(wire)
    ? `number(${type(wire.dtype)}, ${literal(wire)})`
    : written(wire);

/** `==` takes no Scalar. Single precision changes the right answer, and an integer's dtype does not. */
export const compared = (wire: unknown): string =>
  isTypedNumber(wire) && /Float$/.test(wire.dtype) ? numpyScalar(wire) : written(wire);

export const scalar = (wire: unknown): string =>
  `cytnx.Scalar(${literal(wire)}).astype(${type(isTypedNumber(wire) && wire.dtype)})`;

/** A NumPy array. */
function scattered({ dtype, count, seed, span, first, step, except = [] }: Pattern): string {
  const real = isFloating(dtype) ? 'Double' : 'Int64';
  const others = except.map(([index, encoded]) => `${index}: ${value(dtype, encoded)}`);
  const ladder = `span=${span}, first=${value(real, first)}, step=${value(real, step)}`;
  const but = others.length === 0 ? '' : `, but={${others.join(', ')}}`;
  return `scattered("${numpyType(dtype)}", ${count}, seed=${seed}, ${ladder}${but})`;
}

export function bytes(wire: unknown): string {
  const { hex, elements: rest } = isFileBytes(wire) ? wire : { hex: '', elements: undefined };
  return `bytes.fromhex(${text(hex)})${rest === undefined ? '' : ` + ${scattered(rest)}.tobytes()`}`;
}

/** As a list. */
export const elements = (dtype: unknown, wire: unknown): string =>
  isPattern(wire)
    ? `${scattered(wire)}.tolist()`
    : list(Array.isArray(wire) ? wire.map((encoded) => value(dtypeIn(dtype), encoded)) : []);

/** As a flat NumPy array. */
export const array = (dtype: unknown, wire: unknown): string =>
  isPattern(wire) ? scattered(wire) : `numpy.array(${elements(dtype, wire)}, "${numpyType(dtypeIn(dtype))}")`;

/** Where filling a storage element by element would be slow. */
export const isLong = (wire: unknown): boolean => isPattern(wire) && wire.count > 1024;

const slice = /^\s*([-+]?\d+)?\s*:\s*([-+]?\d+)?\s*(?::\s*([-+]?\d+)?\s*)?$/;

function accessor(wire: unknown): string | undefined {
  if (typeof wire === 'number') return literal(wire);
  const [whole, ...bounds] = (typeof wire === 'string' && slice.exec(wire)) || [];
  if (whole === undefined) return undefined;
  return bounds
    .map((bound) => (bound === undefined ? '' : BigInt(bound)))
    .join(':')
    .replace(/:$/, '');
}

/** What goes between brackets. Undefined for a list of indices, or for text that is no slice. */
export function key(wire: unknown): string | undefined {
  const parts = Array.isArray(wire) ? wire.map(accessor) : [undefined];
  if (parts.includes(undefined)) return undefined;
  // A slice that is not in a tuple prints its bounds.
  return parts.join(', ') + (parts.length === 1 && parts[0]?.includes(':') ? ',' : '') || '()';
}

export function bond(wire: unknown): string {
  const { type: direction = 'REG', dim, qnums, degs, syms }: Record<string, unknown> = Object(wire);
  const kind = `cytnx.BD_${direction === 'IN' || direction === 'OUT' ? direction : 'REG'}`;
  if (!Array.isArray(syms)) return `Bond(${literal(dim)}, ${kind})`;
  const symmetries = syms.map((name) =>
    name === 'U1' ? 'Symmetry.U1()' : `Symmetry.Zn(${Number(String(name).slice(1))})`,
  );
  return `Bond(${kind}, ${literal(qnums)}, ${literal(degs)}, ${list(symmetries)})`;
}

export const bonds = (wire: unknown): string => list(Array.isArray(wire) ? wire.map(bond) : []);
