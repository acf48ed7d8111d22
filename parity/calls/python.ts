// What users of Cytnx's Python package write, and the C++ API has no name for. These calls are generated only in a
// run against that package. A design carries them out through the calls that it has.
import { compareElements } from '../reference/elementwise.js';
import { ModelTensor } from '../reference/variables.js';
import { withOperand } from './arithmetic.js';
import { makerCalls } from './makers.js';
import { type CallRecord, defineCall, noArguments } from './record.js';

export const pythonCalls: readonly CallRecord[] = [
  defineCall({
    ...withOperand,
    name: 'not_equal',
    makes: 'Tensor',
    forms: ['variable', 'number'],
    large: { values: 'compared' },
    invoke: (tensor, [right]) => tensor.Cpr(right).Cpr(false),
    reference: (tensor, [right]) => compareElements(tensor, right).map('Bool', (isEqual) => !isEqual),
    code: (_, [right], target) => `${target}.Cpr(${right}).Cpr(false)`,
  }),
  // To an array and back, since a program's variables are Cytnx's own.
  defineCall({
    on: 'Tensor',
    name: 'numpy',
    ...noArguments,
    makes: 'Tensor',
    large: { rearranges: true },
    invoke: (tensor) => tensor.flatten().reshape(tensor.shape()),
    reference: ({ dtype, shape, values }) => ModelTensor.of(dtype, shape, [...values]),
    code: (_, __, target) => `${target}.flatten().reshape(${target}.shape())`,
  }),
  // From an array in row-major order, and from one in column-major order.
  ...makerCalls
    .filter(({ id }) => id === 'Tensor.from_values')
    .flatMap((record) => ['from_numpy', 'from_numpy_fortran'].map((name) => ({ ...record, name, id: name }))),
];
