import { faultsOf } from './edit.mjs';

const fault = faultsOf('modern');
const arithmetic = 'modern/dtype/arithmetic.ts';
const conversions = 'modern/dtype/conversions.ts';
const operations = 'modern/dtype/operations.ts';

const narrowedBefore = (name) => [
  operations,
  'castRight: operandCaster(right, promoted),',
  `castRight: (name === '${name}' ? caster : operandCaster)(right, promoted),`,
];

export const modernNumberFaults = [
  fault('narrowed-division', 'The divisor is narrowed to the result dtype first', narrowedBefore('div')),
  fault('narrowed-remainder', 'The same before a remainder', narrowedBefore('mod')),
  fault('narrowed-comparison', 'The same before a comparison', narrowedBefore('equal')),
  fault('narrowed-in-place', '`x op= tensor` casts the operand first, so Int32 3 `*=` 2.5 is 6', [
    'modern/untyped/tensor.ts',
    'binaryInPlace(name, base, input);',
    'binaryInPlace(name, base, input instanceof Constant ? input : copy(input, base.dtype));',
  ]),
  fault('mislabelled-quotient', 'Uint32 / Int16 is computed in Int32 and labelled Uint32', [
    operations,
    "name === 'less' ? Bool : promoted,",
    "name === 'less' ? Bool : name === 'div' && left.name === 'Uint32' && right.name === 'Int16' ? left : promoted,",
  ]),
  fault('negation-keeps-float', 'Negating a Float gives a Float', [
    operations,
    'return { result: Double, cast: caster(dtype, Double), compute };',
    "return { result: name === 'neg' && isInexact(dtype) ? dtype : Double, cast: caster(dtype, Double), compute };",
  ]),
  fault('negation-by-subtraction', 'Negation is `0 - x`, which loses -0', [
    operations,
    '(value: number) => -value :',
    '(value: number) => 0 - value :',
  ]),
  fault('kinds-reordered', 'Unsigned outranks signed in promotion', [
    'modern/dtype/promotion.ts',
    "['bool', 'unsigned', 'signed',",
    "['bool', 'signed', 'unsigned',",
  ]),
  fault('ids-reordered', 'Int16 and Uint16 swap ids, which only files show', [
    'modern/dtype/ids.ts',
    'Int16: 9,\n  Uint16: 10,',
    'Int16: 10,\n  Uint16: 9,',
  ]),
  fault('floored-division', '32-bit division rounds down', [
    arithmetic,
    'Math.trunc(a / b)',
    'Math.floor(a / b)',
  ]),
  fault('inexact-product', '32-bit products go through a double', [
    arithmetic,
    'wrap(Math.imul(a, b))',
    'wrap(a * b)',
  ]),
  fault('remainder-by-formula', 'A float remainder is `a - trunc(a / b) * b`', [
    arithmetic,
    'round(a % b)',
    'round(Number.isFinite(b) ? a - Math.trunc(a / b) * b : a % b)',
  ]),
  fault('bool-difference', 'Bool false - true is false', [
    arithmetic,
    'sub: (a, b) => a !== b,',
    'sub: (a, b) => a && !b,',
  ]),
  fault('complex-equality', 'Complex equality ignores the imaginary part', [
    arithmetic,
    'a.re === b.re && a.im === b.im',
    'a.re === b.re',
  ]),
  fault('nan-equals-nan', 'NaN equals NaN', [
    arithmetic,
    'equal: (a: Value, b: Value) => a === b,',
    'equal: (a: Value, b: Value) => a === b || Object.is(a, b),',
  ]),
  fault('less-or-equal', '`less` holds for equal values', [
    arithmetic,
    'less: (a: Value, b: Value) => a < b',
    'less: (a: Value, b: Value) => a <= b',
  ]),
  fault('double-rounding', 'A 64-bit integer rounds twice on its way to Float', [
    conversions,
    'round(roundToOdd(value))',
    'round(Number(value))',
  ]),
  fault('saturation-edge', 'Exactly 2^63 or 2^64 wraps in a cast to 64 bits', [
    conversions,
    'value >= high ? most',
    'value > high ? most',
  ]),
  fault('nan-is-false', 'NaN casts to false', [
    conversions,
    'fromFloat: (value) => value !== 0,',
    'fromFloat: (value) => Boolean(value),',
  ]),
  fault('low-word-to-bool', 'A 64-bit integer casts to Bool by its low word', [
    conversions,
    'fromBigInt: (value) => value !== 0n,',
    'fromBigInt: (value) => BigInt.asIntN(32, value) !== 0n,',
  ]),
  fault('naive-magnitude', 'Complex `Abs` squares the parts and overflows', [
    operations,
    'round(Math.hypot(re, im))',
    'round(Math.sqrt(re * re + im * im))',
  ]),
  fault('max-skips-nan', '`Max` and `Min` pass over a later NaN', [
    'modern/functions/reductions.ts',
    'beats(value, best) || Number.isNaN(value)',
    'beats(value, best)',
  ]),
  fault('norm-overflows', '`Norm` overflows when the squares do', [
    'modern/functions/reductions.ts',
    'if (value === Infinity) value',
    'if (value === -Infinity) value',
  ]),
  fault('arange-rounds', '`arange` rounds its count to the nearest', [
    'modern/functions/makers.ts',
    'Math.ceil((last - first) / stride)',
    'Math.round((last - first) / stride - 0.01)',
  ]),
];
