// How each call is written in Python. The subject runs this very text, and a failure prints it.
import { lanczosOptions, networkNames } from '../calls/linalg/networks.js';
import { isTypedNumber } from '../program/types.js';
import {
  array,
  bond,
  bonds,
  bytes,
  compared,
  elements,
  isLong,
  isPythonNumber,
  key,
  literal,
  operand,
  scalar,
  spread,
  type,
  written,
} from './literals.js';

export interface PythonCall {
  /** An expression if the call makes a variable or `gives` a result, and otherwise a statement. */
  readonly code: string;
  /** An element has the dtype of the call's target. The others are Python's types. */
  readonly gives?: 'element' | 'bool' | 'str' | 'bytes';
  /** Python has no form for the call `if` this expression holds, or when it is `raising` this text. */
  readonly unsupported?: { readonly because: string; readonly if?: string; readonly raising?: string };
}

/** `x` is the target's name. */
type Spelling = (x: string, ...args: unknown[]) => string | PythonCall;
type Spellings = Record<string, Spelling>;

export const lacking = (because: string): PythonCall => ({
  code: 'pass',
  unsupported: { because, if: 'True' },
});

/** The calls that Python has under the same name, with the same arguments. */
const methods = (names: string): Spellings =>
  Object.fromEntries(
    names
      .split(' ')
      .map((name): [string, Spelling] => [name, (x, ...args) => `${x}.${name}(${spread(args)})`]),
  );

const signs = Object.entries({ Add: '+', Sub: '-', Mul: '*', Div: '/' });

const operators = (suffix: '' | '_'): Spellings =>
  Object.fromEntries(
    signs.map(([name, sign]): [string, Spelling] => [
      name + suffix,
      (x, y) => `${x} ${sign}${suffix && '='} ${operand(y)}`,
    ]),
  );

/** Written as `scalar - x`, a Scalar on the left would be asked first. */
const reflected =
  (sign: string, method: string): Spelling =>
  (x, y) =>
    isTypedNumber(y) && !y.numpy && !isPythonNumber(y)
      ? `${x}.${method}(${scalar(y)})`
      : `${operand(y)} ${sign} ${x}`;

const sliced =
  (rest: (source: unknown) => string): Spelling =>
  (x, accessors, source) => {
    const between = key(accessors);
    return between === undefined
      ? lacking('Brackets take only indices and slices.')
      : `${x}[${between}]${rest(source)}`;
  };

/** One element, read without a `number` and otherwise written. */
const bracketed: Spelling = (x, locator, number) => ({
  ...(number === undefined
    ? { code: `${x}[${key(locator)}].item()`, gives: 'element' }
    : { code: `${x}[${key(locator)}] = ${written(number)}` }),
  unsupported: {
    because: 'With fewer indices than axes, brackets mean a slice.',
    if: `${x}.rank() > len(${literal(locator)})`,
  },
});

/** Python has only brackets in place of C++'s `at`, which refuses a negative index. */
const located: Spelling = (x, locator, number) =>
  Array.isArray(locator) && locator.some((index) => index < 0)
    ? lacking('Brackets count a negative index from the end.')
    : bracketed(x, locator, number);

const savedAs =
  (method: string, name: string): Spelling =>
  (x) => ({ code: `saved(${x}.${method}, "${name}")`, gives: 'bytes' });

const shaped = (dtype: unknown, shape: unknown, values: unknown): string =>
  `${array(dtype, values)}.reshape(${literal(shape)})`;

const isLone = (wire: unknown): wire is [unknown] => Array.isArray(wire) && wire.length === 1;

const makers: Spellings = {
  Storage: (_, size, dtype) => `Storage(${literal(size)}, ${type(dtype)})`,
  'Storage.from_vector': (_, dtype, values) =>
    isLong(values)
      ? `large_tensor(${array(dtype, values)}).storage()`
      : `storage(${type(dtype)}, ${elements(dtype, values)})`,
  'Storage.Load': (_, file) => `loaded(Storage.Load, ${bytes(file)})`,
  'Storage.Fromfile': (_, file, dtype, count) =>
    `loaded(Storage.Fromfile, ${bytes(file)}, ${type(dtype)}, ${literal(count)})`,
  Tensor: (_, shape, dtype) => `Tensor(${literal(shape)}, ${type(dtype)})`,
  'Tensor.from_values': (_, dtype, shape, values) =>
    isLong(values)
      ? `large_tensor(${shaped(dtype, shape, values)})`
      : `tensor(${type(dtype)}, ${literal(shape)}, ${elements(dtype, values)})`,
  from_numpy: (_, dtype, shape, values) => `cytnx.from_numpy(${shaped(dtype, shape, values)})`,
  from_numpy_fortran: (_, dtype, shape, values) =>
    `cytnx.from_numpy(numpy.asfortranarray(${shaped(dtype, shape, values)}))`,
  'Tensor.from_storage': (_, storage) => `Tensor.from_storage(${literal(storage)})`,
  'Tensor.Load': (_, file) => `loaded(Tensor.Load, ${bytes(file)})`,
  'Tensor.Fromfile': (_, file, dtype, count) =>
    `loaded(Tensor.Fromfile, ${bytes(file)}, ${type(dtype)}, ${literal(count)})`,
  zeros: (_, shape, dtype) => `cytnx.zeros(${literal(shape)}, ${type(dtype)})`,
  ones: (_, shape, dtype) => `cytnx.ones(${literal(shape)}, ${type(dtype)})`,
  eye: (_, size, dtype) => `cytnx.eye(${literal(size)}, ${type(dtype)})`,
  arange: (_, start, end, step, dtype) => `cytnx.arange(${spread([start, end, step])}, ${type(dtype)})`,
  Scalar: (_, number) => scalar(number),
  UniTensor: (_, specs, labels, rowrank, dtype) =>
    `UniTensor(${bonds(specs)}, ${spread([labels, rowrank])}, ${type(dtype)})`,
  'UniTensor.from_tensor': (_, tensor, labels, rowrank) =>
    `UniTensor(${literal(tensor)}, rowrank=${literal(rowrank)}, labels=${literal(labels)})`,
  'UniTensor.diagonal': (_, specs, labels, rowrank, dtype) =>
    `UniTensor(${bonds(specs)}, ${spread([labels, rowrank])}, ${type(dtype)}, is_diag=True)`,
  'UniTensor.from_diagonal': (_, tensor, labels, rowrank) =>
    `UniTensor(${literal(tensor)}, is_diag=True, rowrank=${literal(rowrank)}, labels=${literal(labels)})`,
  'UniTensor.Load': (_, file) => `loaded(UniTensor.Load, ${bytes(file)})`,
  'Bond.combineBond': (_, first, others, isGrouped) => ({
    code: `bond_text(${bond(first)}.combineBond(${isLone(others) ? bond(others[0]) : bonds(others)}, ${literal(isGrouped)}))`,
    gives: 'str',
  }),
};

const astype: Spelling = (x, dtype) => `${x}.astype(${type(dtype)})`;
const equals: Spelling = (x, y) => ({ code: `${x} == ${literal(y)}`, gives: 'bool' });

const container: Spellings = {
  ...methods('clone to to_ real imag'),
  astype,
  fill: (x, number) => `${x}.fill(${written(number)})`,
  append: (x, row) => `${x}.append(${written(row)})`,
  print: (x) => ({ code: `printed(${x})`, gives: 'str' }),
  Tofile: savedAs('Tofile', 'x'),
};

const storage: Spellings = {
  ...container,
  ...methods('set_zeros resize'),
  at: (x, index) => ({ code: `${x}[${literal(index)}]`, gives: 'element' }),
  set_at: (x, index, number) => ({
    code: `${x}[${literal(index)}] = ${written(number)}`,
    unsupported: {
      because: "A Storage's brackets take only values of its own dtype.",
      raising: 'Unable to cast',
    },
  }),
  equals,
  Save: savedAs('Save', 'x.cyst'),
};

const tensor: Spellings = {
  ...container,
  ...methods('contiguous contiguous_ flatten flatten_ storage Conj Conj_ Abs Exp Pow Norm Max Min Trace'),
  ...operators(''),
  ...operators('_'),
  permute: (x, axes) => `${x}.permute(${spread(axes)})`,
  permute_: (x, axes) => `${x}.permute_(${spread(axes)})`,
  reshape: (x, shape) => `${x}.reshape(${spread(shape)})`,
  reshape_: (x, shape) => `${x}.reshape_(${spread(shape)})`,
  same_data: (x, y) => ({ code: `${x}.same_data(${literal(y)})`, gives: 'bool' }),
  at: located,
  set_at: located,
  index: bracketed,
  set_index: bracketed,
  item: (x) => ({ code: `${x}.item()`, gives: 'element' }),
  get: sliced(() => ''),
  set: sliced((source) => ` = ${written(source)}`),
  slice_Add_: sliced((source) => ` += ${operand(source)}`),
  slice_Mul_: sliced((source) => ` *= ${operand(source)}`),
  Mod: (x, y) => `${x} % ${operand(y)}`,
  Cpr: (x, y) => `${x} == ${compared(y)}`,
  not_equal: (x, y) => `${x} != ${compared(y)}`,
  numpy: (x) => `cytnx.from_numpy(${x}.numpy())`,
  rSub: reflected('-', '__rsub__'),
  rDiv: reflected('/', '__rtruediv__'),
  neg: (x) => `-${x}`,
  Sum: (x) => `linalg.Sum(${x})`,
  Matmul: (x, y) => `linalg.Matmul(${x}, ${literal(y)})`,
  Tensordot: (x, ...args) => `linalg.Tensordot(${x}, ${spread(args)})`,
  Save: savedAs('Save', 'x.cytn'),
};

const scalars: Spellings = {
  ...methods('conj real imag abs'),
  ...operators(''),
  astype,
  less: (x, y) => ({ code: `${x} < ${literal(y)}`, gives: 'bool' }),
  equals,
};

/** A call and its form in place. */
const bothForms = (name: string, spell: (suffix: string) => Spelling): Spellings => ({
  [name]: spell(''),
  [`${name}_`]: spell('_'),
});

/** Python's sums pair the bonds by position. */
const byLabel =
  (sign: string): Spelling =>
  (x, y) =>
    `(${x} ${sign} arranged(${literal(y)}, ${x}.labels())).relabel(${x}.labels())`;

const filling =
  (method: string): Spelling =>
  (x, ...args) => ({
    code: `${x}.${method}(${spread(args)})`,
    unsupported: { because: 'Cytnx fills in the order of memory.', if: `not ${x}.is_contiguous()` },
  });

/** Cytnx names an element of a dense diagonal by one index, and one of a symmetric diagonal by two. */
const elementAt = (x: string, locator: unknown): string =>
  Array.isArray(locator) && locator.length <= 2 && new Set(locator).size === 1
    ? `${x}.at(locator(${x}, ${literal(locator)}))`
    : `${x}.at(${literal(locator)})`;

const unitensor: Spellings = {
  ...methods(
    'relabel_ set_rowrank set_rowrank_ truncate truncate_ combineBonds normalize normalize_ Pow Inv',
  ),
  ...bothForms(
    'relabel_some',
    (suffix) => (x, old, fresh) =>
      `${x}.relabel${suffix}(${spread(isLone(old) && isLone(fresh) ? [old[0], fresh[0]] : [old, fresh])})`,
  ),
  ...bothForms(
    'reshape',
    (suffix) => (x, shape, rowrank) =>
      `${x}.reshape${suffix}(${spread(shape)}${rowrank === 0 ? '' : `, rowrank=${literal(rowrank)}`})`,
  ),
  ...methods(
    'permute permute_ relabel contiguous clone to get_block get_block_ put_block Conj Norm Trace contract',
  ),
  astype,
  exists: (x, locator) => ({ code: `${elementAt(x, locator)}.exists()`, gives: 'bool' }),
  at: (x, locator) => ({ code: `${elementAt(x, locator)}.value`, gives: 'element' }),
  set_at: (x, locator, number) => `${elementAt(x, locator)}.value = ${written(number)}`,
  Add: (x, y) => `${x} + ${literal(y)}`,
  Sub: (x, y) => `${x} - ${literal(y)}`,
  Add_by_label: byLabel('+'),
  Sub_by_label: byLabel('-'),
  Mul: (x, y) => `${x} * ${operand(y)}`,
  Div: (x, y) => `${x} / ${operand(y)}`,
  item: (x) => ({ code: `${x}.item()`, gives: 'element' }),
  uniform_: filling('uniform_'),
  normal_: filling('normal_'),
  Dagger: (x) => `unreversed(${x}.Dagger())`,
  to_dense: (x) => `dense(${x})`,
  Save: savedAs('Save', 'x.cytnx'),
};

const functions = (names: string): Spellings =>
  Object.fromEntries(
    names
      .split(' ')
      .map((name): [string, Spelling] => [
        name,
        (x, ...args) => `linalg.${name}(${[x, ...args.map(literal)].join(', ')})`,
      ]),
  );

const linalg: Spellings = {
  ...functions('Svd Qr Eigh ExpH InvM Det Kron Outer Dot Vectordot Diag'),
  Svd_truncate: (x, ...args) =>
    `linalg.Svd_truncate(${x}, ${spread(args.filter((arg) => !Array.isArray(arg) || arg.length > 0))})`,
  Lanczos(x, start, method, withState) {
    // Without its keywords, 'SA' is taken for the other form's method.
    const keywords = method === 'SA' ? ['which=', 'Maxiter=', 'CvgCrit=', 'k=', 'is_V='] : [];
    const options = lanczosOptions(method, withState).map(
      (option, place) => `${keywords[place] ?? ''}${literal(option)}`,
    );
    return `linalg.Lanczos(acting(${x}, ${literal(start)}), ${literal(start)}, ${options.join(', ')})`;
  },
  Contract(x, second, third, order, optimal) {
    const members = [x, literal(second), literal(third)].map((member, place) =>
      order ? `${member}.clone().set_name(${literal(networkNames[place])})` : member,
    );
    return `cytnx.Contract([${members.join(', ')}], ${spread([order, optimal])})`;
  },
};

const notOfDiagonals = Object.entries(linalg)
  .filter(([name]) => /^(Svd|Qr|Eigh)/.test(name))
  .map(([name, spell]): [string, Spelling] => [
    name,
    (x, ...args) => {
      const spelled = spell(x, ...args);
      return {
        ...(typeof spelled === 'string' ? { code: spelled } : spelled),
        unsupported: { because: 'Cytnx does not decompose a diagonal.', raising: 'UniTensor is diagonal' },
      };
    },
  ]);

const on = (kind: string, table: Spellings): [string, Spelling][] =>
  Object.entries(table).map(([name, spelling]) => [`${kind}.${name}`, spelling]);

/** By the call's id. Any other call is unsupported. */
export const spellings: ReadonlyMap<string, Spelling> = new Map([
  ...Object.entries(makers),
  ...on('Storage', storage),
  ...on('Tensor', tensor),
  ...on('Scalar', scalars),
  ...on('UniTensor', unitensor),
  ...on('linalg', { ...linalg, ...Object.fromEntries(notOfDiagonals) }),
]);
