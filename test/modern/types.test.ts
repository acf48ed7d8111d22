import { readFileSync, rmSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { BFloat16 } from '../../examples/dtypes/bfloat16.js';
import { Int128 } from '../../examples/dtypes/int128.js';
import { builtinDtypes, type Dtype, TypedTensor } from '../../modern/node.js';
import { compile, scratchFolder } from './compile.js';

const folder = scratchFolder('types-');
afterAll(() => rmSync(folder, { recursive: true }));

const dtypes: Dtype[] = [...builtinDtypes, BFloat16, Int128];

const preamble = `
  import { ${builtinDtypes.map(({ name }) => name)}, TypedTensor } from '../../dist/modern/node.js';
  import { BFloat16 } from '../../dist/examples/dtypes/bfloat16.js';
  import { Int128 } from '../../dist/examples/dtypes/int128.js';
  type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
  declare function check<Expected>(): <Actual>(value: Actual, ...same: Same<Actual, Expected> extends true ? [] : [never]) => void;
  ${dtypes.map(({ name }) => `declare const of${name}: TypedTensor<${name}>;`).join('\n')}
`;

/** A line that compiles only if the compiler agrees with what the call does when it is run. */
function agreement(dtype: Dtype, method: string, args: [code: string, value: unknown][] = []): string {
  const code = `of${dtype.name}.${method}(${args.map(([text]) => text)})`;
  let result: unknown;
  try {
    result = Reflect.apply(
      Reflect.get(tensorOf(dtype), method),
      tensorOf(dtype),
      args.map(([, value]) => value),
    );
  } catch {
    return `// @ts-expect-error\n${code};`;
  }
  const element = typeof result === 'object' ? '{ re: number; im: number }' : typeof result;
  return `check<${result instanceof TypedTensor ? `TypedTensor<${result.dtype.name}>` : element}>()(${code});`;
}

const tensorOf = (dtype: Dtype) => TypedTensor.ones(dtype, [1, 1]);

test('for every pair of dtypes, the compiler gives the run-time dtype or refuses what is refused', () => {
  const methods = ['add', 'mul', 'rdiv', 'mod', 'equal', 'less', 'matmul', 'subInPlace', 'assign'];
  const lines = dtypes.flatMap((left) =>
    dtypes.flatMap((right) => [
      ...methods.map((method) => agreement(left, method, [[`of${right.name}`, tensorOf(right)]])),
      agreement(left, 'astype', [[right.name, right]]),
    ]),
  );
  expect(lines.filter((line) => line.includes('.add(') && line.startsWith('check'))).toHaveLength(13 * 13);
  expect(compile(folder, { 'pairs.ts': preamble + lines.join('\n') })).toBe('');
});

test('so it does for every dtype alone, and with each kind of plain value', () => {
  const values: [string, unknown][] = [
    ['2', 2],
    ['2n', 2n],
    ['true', true],
    ['{ re: 1, im: 1 }', { re: 1, im: 1 }],
  ];
  const methods = [
    'item',
    'neg',
    'real',
    'imag',
    'conj',
    'abs',
    'exp',
    'norm',
    'sum',
    'max',
    'min',
    'trace',
    'flatten',
  ];
  const lines = dtypes.flatMap((dtype) => [
    ...methods.map((method) => agreement(dtype, method)),
    agreement(dtype, 'pow', [values[0]]),
    ...values.flatMap((value) =>
      ['sub', 'mod', 'mulInPlace'].map((method) => agreement(dtype, method, [value])),
    ),
  ]);
  expect(compile(folder, { 'single.ts': preamble + lines.join('\n') })).toBe('');
});

test('wrong code does not compile, and generic code does', () => {
  const cases = readFileSync(new URL('./type-cases.txt', import.meta.url), 'utf8');
  expect(compile(folder, { 'cases.ts': preamble + cases })).toBe('');
});

test('the check itself can fail', () => {
  const claim = 'check<TypedTensor<ComplexFloat>>()(ofComplexFloat.mul(ofDouble));';
  expect(compile(folder, { 'false.ts': preamble + claim })).toMatch(/false\.ts.*error/);
});
