import { faultsOf } from './edit.mjs';

const fault = faultsOf('legacy');
const uint16 = 'legacy/storage/uint16-storage.ts';

export const legacyFaults = [
  fault('every-buffer-leaks', 'No storage is ever freed, and every value is right', [
    'legacy/storage/storage-base.ts',
    'if (this.Mem === null) return;',
    'if (this.Mem !== null) return;',
  ]),
  fault('resize-leaks', 'A Uint16 storage leaks its old buffer when it grows', [
    uint16,
    'this.len * 2);\n        Free_cpu(this.Mem);',
    'this.len * 2);',
  ]),
  fault('reset-leaks', 'A pointer that is reset keeps its old count', [
    'legacy/intrusive-ptr.ts',
    'this.#target = target;\n    intrusive_ptr_release(old);',
    'this.#target = target;',
  ]),
  fault('promoted-kernel', 'Uint32 6 / Int16 -2 is computed in Int32, giving 4294967293', [
    'legacy/linalg/arithmetic-cpu.ts',
    '  if (!is_integer(type_promote(left, right)))',
    '  if (either(Type.Uint32) && either(Type.Int16)) return Type.Int32;\n  if (!is_integer(type_promote(left, right)))',
  ]),
  fault('narrowed-to-16-bits', 'Int16 with Uint16 is worked in Int16, so 65535 equals -1', [
    'legacy/linalg/arithmetic-cpu.ts',
    '.find(either) ?? Type.Int32',
    '.find(either) ?? (either(Type.Int16) && either(Type.Uint16) ? Type.Int16 : Type.Int32)',
  ]),
  fault('negation-promotes', 'A new promotion rule makes `neg` of ComplexFloat a ComplexDouble', [
    'legacy/linalg/arithmetic.ts',
    'const out = compute(call, op, Lin, Rin, false);',
    "const widens = call === 'Tensor.neg' && Rin.dtype === Type.ComplexFloat;\n  const out = compute(call, op, Lin, widens ? storage_of(tensor.astype(Type.ComplexDouble)) : Rin, false);",
  ]),
  fault(
    'table-reordered',
    "Two of the dtype table's constructors change places",
    ['legacy/storage/usi-init.ts', 'USIInit[Type.Int32] =', 'USIInit[Type.Int32 + 1] ='],
    ['legacy/storage/usi-init.ts', 'USIInit[Type.Uint32] =', 'USIInit[Type.Uint32 - 1] ='],
  ),
  fault('astype-clones', '`astype` copies when the dtype stays', [
    'legacy/tensor/tensor.ts',
    'if (dtype === this.dtype()) return new Tensor(this._impl.copy());',
    'if (dtype === this.dtype()) return this.clone();',
  ]),
  fault('float-move-adds-zero', 'Moving Float memory turns -0 into 0', [
    'legacy/utils/movemem-cpu.ts',
    'const from = new Float32Array(src);\n  const to = new Float32Array(des);\n  const { starts, length, stride } = permuted_rows(old_shape, mapper);\n  let n = 0;\n  for (const start of starts) {\n    for (let i = 0; i < length; i++) to[n++] =',
    'const from = new Float32Array(src);\n  const to = new Float32Array(des);\n  const { starts, length, stride } = permuted_rows(old_shape, mapper);\n  let n = 0;\n  for (const start of starts) {\n    for (let i = 0; i < length; i++) to[n++] +=',
  ]),
  fault('uint64-fill-rounds', 'Filling a Uint64 storage goes through a double', [
    'legacy/utils/fill-cpu.ts',
    'new BigUint64Array(des, 0, len).fill(value);',
    'new BigUint64Array(des, 0, len).fill(BigInt(Number(value)));',
  ]),
  fault('fill-to-capacity', 'An Int16 fill runs to the capacity, which shows after a resize', [
    'legacy/utils/fill-cpu.ts',
    'new Int16Array(des, 0, len).fill(value);',
    'new Int16Array(des).fill(value);',
  ]),
  fault('at-by-mapper', '`at` walks the mapper and not its inverse', [
    'legacy/tensor/tensor-impl.ts',
    'for (const axis of this._invmapper)',
    'for (const axis of this._mapper)',
  ]),
  fault('in-place-ignores-layout', '`x op= y` takes two permuted tensors to lie alike', [
    'legacy/linalg/arithmetic.ts',
    'const Rin = broadcasts(right)',
    'const Rin = broadcasts(right) || (!left.is_contiguous() && !right.is_contiguous())',
  ]),
  fault('high-word-truncated', 'A negative number gets the wrong high word as a 64-bit integer', [
    'legacy/utils/cast-cpu.ts',
    'Math.floor(whole / 2 ** 32)',
    'whole < -(2 ** 32) ? Math.trunc(whole / 2 ** 32) : Math.floor(whole / 2 ** 32)',
  ]),
  fault('uint16-print-width', 'A Uint16 storage prints one column narrower', [
    uint16,
    "' ]', (i) => String(elems[i]).padStart(5)",
    "' ]', (i) => String(elems[i]).padStart(4)",
  ]),
];
