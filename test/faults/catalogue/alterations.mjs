// Faults of a process on the line protocol: it serves modern, and alters a few steps or answers.

const fault = (id, what, when, answer) => ({ id, what, subject: 'exec', alteration: { when, answer } });

const on = (kind, call, dtype) => (seen) =>
  seen.target?.kind === kind && seen.step.call === call && [undefined, seen.target.dtype].includes(dtype);
const onTensor = (call, dtype) => on('Tensor', call, dtype);
const pair = (call, left, right) => (seen) => onTensor(call, left)(seen) && seen.operand?.dtype === right;
const all =
  (...conditions) =>
  (seen) =>
    conditions.every((holds) => holds(seen));
const permuted = ({ target }) => !target.contiguous;
const deep = ({ target }) => target.shape.length >= 3;
const number = ({ operand }) => operand.kind === undefined;
const tensor = ({ operand }) => operand.kind === 'Tensor' && operand.values.length > 1;

/** Changes the values that the step reports of the variable that it made or wrote. */
const withValues = (change) => (seen, run) => {
  const answer = run(seen.step);
  const name = seen.step.as ?? seen.step.on;
  const snapshot = answer.changed?.[name];
  if (snapshot?.values === undefined) return answer;
  const values = snapshot.values.map((value, i) => change(value, i, seen));
  return { ...answer, changed: { ...answer.changed, [name]: { ...snapshot, values } } };
};
const instead =
  (change) =>
  ({ step, target }, run) =>
    run({ ...step, ...change(step, target) });
const thenCopied = ({ step }, run) => {
  const answer = run(step);
  const name = step.as ?? step.on;
  if (!answer.error) run({ as: name, on: name, call: 'clone' });
  return answer;
};
const refused = () => ({ error: true });
const ifRefused = (next) => (seen, run) => {
  const answer = run(seen.step);
  return answer.error ? { ...run({ on: seen.step.on, ...next(seen) }), error: true } : answer;
};
const throughDouble = (value) => String(BigInt.asIntN(64, BigInt(Number(value))));
const positiveZero = (value) => (value === '-0' ? 0 : value);
const sameAxes = ({ shape }) => shape.map((_, axis) => axis);

const pairs = [
  fault(
    'pair-one-form',
    'Uint16 `Sub` an Int32 tensor of shape [1] is off by one',
    all(pair('Sub', 'Uint16', 'Int32'), ({ operand }) => operand.shape?.join() === '1'),
    withValues((value) => value ^ 1),
  ),
  fault(
    'pair-one-layout',
    'Float `Mul_` a permuted Uint32 tensor zeroes the last element',
    all(pair('Mul_', 'Float', 'Uint32'), tensor, ({ operand }) => !operand.contiguous),
    withValues((value, i, { target }) => (i === target.values.length - 1 ? 0 : value)),
  ),
  fault(
    'pair-negative-values',
    'Int16 `Mod` a Uint32 tensor is never negative',
    all(pair('Mod', 'Int16', 'Uint32'), tensor),
    withValues(Math.abs),
  ),
  fault(
    'pair-large-values',
    'Int64 `Add` a Uint16 number rounds past 2^53',
    all(pair('Add', 'Int64', 'Uint16'), number),
    withValues(throughDouble),
  ),
  fault(
    'pair-one-value',
    'Float `astype` Double turns -0 into 0',
    all(onTensor('astype', 'Float'), ({ step }) => step.args[0] === 'Double'),
    withValues(positiveZero),
  ),
];

const edges = [
  fault(
    'edge-zero-contiguous',
    '`contiguous` of a permuted Float of rank 3 or more loses -0',
    all(onTensor('contiguous', 'Float'), permuted, deep),
    withValues(positiveZero),
  ),
  fault(
    'edge-nan-reshape',
    '`reshape_` of a permuted ComplexFloat zeroes an imaginary NaN',
    all(onTensor('reshape_', 'ComplexFloat'), permuted),
    withValues(([re, im]) => [re, im === 'NaN' ? 0 : im]),
  ),
  fault(
    'edge-subnormal-flatten',
    '`flatten` of a Double of rank 3 or more flushes subnormals',
    all(onTensor('flatten', 'Double'), deep),
    withValues((value) => (value !== 0 && Math.abs(value) < 2 ** -1022 && value !== '-0' ? 0 : value)),
  ),
  fault(
    'edge-int64-get',
    '`get` of a permuted Int64 of rank 3 or more rounds past 2^53',
    all(onTensor('get', 'Int64'), permuted, deep),
    withValues(throughDouble),
  ),
  fault(
    'edge-storage-clone',
    '`Storage.clone` of a Float turns -Infinity into Infinity',
    on('Storage', 'clone', 'Float'),
    withValues((value) => (value === '-Infinity' ? 'Infinity' : value)),
  ),
];

const aliasing = [
  fault(
    'alias-permute-copies',
    '`permute` of a permuted Bool of rank 3 or more copies',
    all(onTensor('permute', 'Bool'), permuted, deep),
    thenCopied,
  ),
  fault(
    'alias-vector-view',
    '`to` of an Int16 vector gives a view for the same object',
    all(onTensor('to', 'Int16'), ({ target }) => target.shape.length === 1),
    instead(() => ({ call: 'permute', args: [[0]] })),
  ),
  fault(
    'alias-same-shape',
    '`reshape` to the same shape, at rank 2 or more, gives the same object',
    all(
      onTensor('reshape'),
      ({ target }) => target.contiguous && target.shape.length > 1,
      ({ step, target }) => step.args[0].join() === target.shape.join(),
    ),
    instead(() => ({ call: 'to', args: [-1] })),
  ),
  fault(
    'alias-whole-slice',
    '`get` of everything in a permuted tensor is a view',
    all(onTensor('get'), permuted, ({ step, target }) =>
      step.args[0].every((accessor, axis) => accessor === ':' && axis < target.shape.length),
    ),
    instead((_, target) => ({ call: 'permute', args: [sameAxes(target)] })),
  ),
  fault(
    'alias-flatten-detaches',
    '`flatten_` of a contiguous Uint32 leaves its views behind',
    all(onTensor('flatten_', 'Uint32'), ({ target }) => target.contiguous),
    thenCopied,
  ),
  fault(
    'alias-block-copied',
    '`get_block_` of a UniTensor copies',
    on('UniTensor', 'get_block_'),
    thenCopied,
  ),
];

const refusals = [
  fault(
    'refusal-axis-twice',
    '`permute_` ignores axes with one named twice, at rank 3 or more',
    all(onTensor('permute_'), deep, ({ step }) => new Set(step.args[0]).size < step.args[0].length),
    () => ({}),
  ),
  fault(
    'refusal-one-past',
    '`Storage.set_at` of a Uint64 ignores the index one past the end',
    all(on('Storage', 'set_at', 'Uint64'), ({ step, target }) => step.args[0] === target.values.length),
    () => ({}),
  ),
  fault(
    'refusal-zero-divisor',
    'Uint16 `Mod` the Int16 number 0 is let through',
    all(pair('Mod', 'Uint16', 'Int16'), ({ operand }) => operand.value === 0),
    instead(() => ({ args: [{ dtype: 'Int16', value: 1 }] })),
  ),
  fault(
    'refusal-of-good-list',
    '`set` refuses a list with an index twice',
    all(onTensor('set'), ({ step }) =>
      step.args[0].some((list) => Array.isArray(list) && new Set(list).size < list.length),
    ),
    refused,
  ),
  fault(
    'refusal-moves-memory',
    'A refused `append` makes a permuted tensor contiguous',
    all(onTensor('append'), permuted),
    ifRefused(() => ({ call: 'contiguous_' })),
  ),
  fault(
    'refusal-detaches',
    'A refused `Sub_` leaves its views behind',
    onTensor('Sub_'),
    ifRefused(({ step }) => ({ as: step.on, call: 'clone' })),
  ),
];

const entries = [
  fault(
    'ledger-regrown',
    'An Int16 storage that grows within its capacity gets ones',
    all(on('Storage', 'resize', 'Int16'), ({ step, target }) => step.args[0] <= target.capacity),
    withValues((value, i, { target }) => (i < target.values.length ? value : 1)),
  ),
  fault(
    'ledger-bool-over-complex',
    'Bool over a ComplexDouble number gives 1 for false, after a true',
    all(pair('Div', 'Bool', 'ComplexDouble'), number, ({ target }) => target.values[0]),
    withValues((value, i, { target }) => (target.values[i] ? value : [1, 0])),
  ),
  fault(
    'ledger-complexfloat-product',
    'The product of contiguous ComplexFloat tensors is conjugated from the third element on',
    all(
      pair('Mul', 'ComplexFloat', 'ComplexFloat'),
      tensor,
      (seen) => seen.target.contiguous && seen.operand.contiguous,
    ),
    withValues(([re, im], i) => [re, i < 2 ? im : -im]),
  ),
  fault(
    'ledger-saturation',
    'A Float `fill` below the range of Int16 stops at -32767',
    all(pair('fill', 'Int16', 'Float'), ({ operand }) => Number(operand.value) < -32769),
    withValues(() => -32767),
  ),
  fault(
    'ledger-max-of-negatives',
    '`Max` of negative Floats gives the least',
    all(onTensor('Max', 'Float'), ({ target }) => target.values.every((value) => value < 0)),
    instead(() => ({ call: 'Min' })),
  ),
  fault(
    'ledger-first-by-negative',
    'Index -n of the second axis reads the last element in `get`',
    all(onTensor('get'), ({ step, target }) => step.args[0][1] === -target.shape[1]),
    instead((step) => ({ args: [step.args[0].with(1, -1)] })),
  ),
];

export const alterations = [...pairs, ...edges, ...aliasing, ...refusals, ...entries];
