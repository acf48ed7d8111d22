import { faultsOf } from './edit.mjs';

const fault = faultsOf('modern');
const tensor = 'modern/untyped/tensor.ts';
const storage = 'modern/untyped/storage.ts';
const accessors = 'modern/tensor/accessors.ts';

export const modernMemoryFaults = [
  fault('reshape-copies', '`reshape` gives a copy for a view', [
    tensor,
    "return tensorOf(reshape(this.#base, listOf('Tensor.reshape', shape)));",
    "return tensorOf(copy(reshape(this.#base, listOf('Tensor.reshape', shape))));",
  ]),
  fault('flatten-shares', '`flatten` gives a view for a copy', [
    tensor,
    "reshape(copy(this.#base, this.#base.dtype, 'contiguous'), [-1])",
    'reshape(this.#base, [-1])',
  ]),
  fault('contiguous-new-object', '`contiguous` gives a view for the same object', [
    tensor,
    'this.#base.layout.isContiguous ? this : tensorOf(contiguous(this.#base))',
    'tensorOf(contiguous(this.#base))',
  ]),
  fault('real-conj-shares', '`Conj` of a real tensor shares its memory', [
    tensor,
    "tensorOf(unary('conj', this.#base))",
    "tensorOf(this.#base.dtype.kind === 'complex' ? unary('conj', this.#base) : this.#base)",
  ]),
  fault('storage-astype-copies', '`Storage.astype` copies when the dtype stays', [
    storage,
    'from === to ? this : storageOf(',
    'storageOf(',
  ]),
  fault('in-place-detaches', '`x op= number` leaves its views behind, as in legacy', [
    tensor,
    'input instanceof Constant && promote(base.dtype, input.dtype) !== base.dtype',
    'input instanceof Constant',
  ]),
  fault('overlap-ignored', 'An operand with the same shape is taken for the same view', [
    'modern/iterator/tensor-iterator.ts',
    ' && sameList(a.strides, b.strides);',
    ';',
  ]),
  fault('scatter-overlap', '`set` through a list reads what it has just written', [
    'modern/functions/selection.ts',
    ' || source.memory === out.memory',
    '',
  ]),
  fault('slice-memory-order', 'A slice reverses the order of its axes in memory, unless contiguous', [
    'modern/tensor/layout.ts',
    '(other < place ? before + 1 : before)',
    '((places.every((p, i) => i === 0 || p > places[i - 1]) || places.length < 3 ? other < place : other > place) ? before + 1 : before)',
  ]),
  fault('mapper-for-inverse', '`Save` orders memory by the mapper and not by its inverse', [
    'modern/functions/views.ts',
    'tensor.permute(inverse(tensor.layout.mapper))',
    'tensor.permute(tensor.layout.mapper)',
  ]),
  fault('stale-elements', 'A storage that shrinks and grows shows one old element', [
    'modern/storage/storage-implementation.ts',
    'this.#block, size, this.#size - size)',
    'this.#block, size, this.#size - size - 1)',
  ]),
  fault('append-before-check', 'A refused `Storage.append` has already grown the storage', [
    storage,
    'const element = toElement(memory.dtype, value);\n  memory.resize(checkSize(memory.size + 1));',
    'memory.resize(checkSize(memory.size + 1));\n  const element = toElement(memory.dtype, value);',
  ]),
  fault('half-done-division', 'A refused `x /= y` has written the elements before the zero', [
    'modern/functions/elementwise.ts',
    'result === target.dtype && !mayBeRefused',
    'result === target.dtype',
  ]),
  fault('equal-prefix', '`Storage.equals` holds when one storage only begins with the other', [
    storage,
    'if (left.layout.size !== right.layout.size) return false;',
    'if (left.layout.size !== right.layout.size) return this.to_vector().every((value, i) => value === other.to_vector()[i]);',
  ]),
  fault('reversed-slice-end', 'A reversed slice stops short of the first element', [
    accessors,
    '[-1, length - 1]',
    '[0, length - 1]',
  ]),
  fault('stepped-slice-count', 'A stepped slice drops a last, partial step', [
    accessors,
    'const count = Math.ceil(',
    'const count = ((steps) => (steps > 1 ? Math.floor(steps) : Math.ceil(steps)))(',
  ]),
  fault('index-wraps-twice', 'An index below -n wraps round again', [
    accessors,
    'const resolved = index < 0 ? index + length : index;',
    'const resolved = index < 0 ? ((index % length) + length) % length : index;',
  ]),
  fault('negative-locator', '`at` and `set_at` let a negative index through', [
    'modern/core/checks.ts',
    'fits = isIndex(locator[axis], shape[axis]);',
    'fits = locator[axis] < shape[axis];',
  ]),
  fault('compare-spreads', '`Cpr` spreads a tensor of shape [1]', [
    tensor,
    "input, 'must match');",
    'input);',
  ]),
  fault('tensordot-sorts-axes', "`Tensordot` sorts the second tensor's axes", [
    'modern/functions/products.ts',
    '[...secondAxes, ...right.free]',
    '[...secondAxes.toSorted(), ...right.free]',
  ]),
];
