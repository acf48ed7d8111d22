import { toElement } from '../modern/dtype/constant.js';
import { isInexact } from '../modern/dtype/dtype.js';
import { bytesOf, newLanes } from '../modern/dtype/lanes.js';
import {
  type AxisPick,
  Constant,
  Double,
  type Dtype,
  type Input,
  Int64,
  type Kernels,
  promote,
  type TensorBase,
} from '../modern/node.js';
import { wholeAxis } from '../modern/tensor/layout.js';
import type { Session } from './session.js';

/** A number goes as its bytes, which JSON would not keep. A tensor has `toJSON`. */
export function operand(input: Input, dtype: Dtype = input.dtype): object {
  if (!(input instanceof Constant)) return input;
  const lanes = newLanes(dtype, 1);
  dtype.write(lanes, 0, toElement(dtype, input));
  return { dtype: dtype.name, hex: Buffer.from(bytesOf(lanes)).toString('hex') };
}

const exceedsInt64 = (input: Input): boolean =>
  input instanceof Constant && typeof input.value === 'bigint' && input.value >= 2n ** 63n;

/** The view that the indices and slices pick, and the list, if any, for each of its axes. */
function listedView(tensor: TensorBase, picks: readonly AxisPick[]): unknown[] {
  const ranges = picks.map((pick, axis) => (pick.list ? wholeAxis(tensor.layout.shape[axis]) : pick));
  return [tensor.slice(ranges), picks.filter(({ dropped }) => !dropped).map(({ list }) => list ?? null)];
}

export function kernelsOf(session: Session): Kernels {
  function run(command: string, ...args: unknown[]): true {
    session.request(command, args);
    return true;
  }
  const hasList = (picks: readonly AxisPick[]): boolean => picks.some(({ list }) => list);

  return {
    copy: (out, source) => run('copy', out, operand(source)),
    unary: (name, out, source) => run('unary', name, out, source),
    binary(name, out, left, right) {
      if (name === 'pow') return run('power', out, operand(left), operand(right, Double));
      const promoted = promote(left.dtype, right.dtype);
      // Integers meet as Int64, which keeps their true values. Only the upper half of Uint64 has no place there.
      if (!isInexact(promoted) && [left, right].some(exceedsInt64)) return false;
      const common = isInexact(promoted) ? promoted : Int64;
      return run('binary', name, out, operand(left, common), operand(right, common), common.name);
    },
    // Without a list the selection comes back to `copy` as a view.
    gather: (out, source, picks) => hasList(picks) && run('gather', out, ...listedView(source, picks)),
    scatter: (out, picks, source) =>
      hasList(picks) && run('scatter', ...listedView(out, picks), operand(source)),
    sum: (out, source) => run('reduce', 'sum', out, source),
    extreme: (which, out, source) => run('reduce', which, out, source),
    norm: (out, source) => run('reduce', 'norm', out, source),
    matmul: (out, left, right) => run('matmul', out, left, right),
  };
}
