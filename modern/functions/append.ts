import { refusal } from '../core/call.js';
import { checkShape, sameList } from '../core/checks.js';
import { show } from '../core/show.js';
import { checkCast } from '../dtype/cast.js';
import { Constant, toElement } from '../dtype/constant.js';
import { assign, checkSameDevice } from '../iterator/tensor-iterator.js';
import { allocate } from '../tensor/allocate.js';
import type { Input } from '../tensor/kernels.js';
import { wholeAxis } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { rangesAt } from './views.js';

/** Adds a row, or a number to a vector. The result shares the tensor's memory if that could grow in place. */
export function append(tensor: TensorBase, row: Input): TensorBase {
  const { shape, isContiguous } = tensor.layout;
  const rowShape = row instanceof Constant ? [] : row.layout.shape;
  if (!sameList(rowShape, shape.slice(1))) {
    const given = row instanceof Constant ? 'a number' : `shape ${show(rowShape)}`;
    const wanted = shape.length === 1 ? 'a number' : `shape ${show(shape.slice(1))}`;
    throw refusal(`cannot append ${given} to shape ${show(shape)}, which takes ${wanted}.`);
  }
  checkCast(row.dtype, tensor.dtype);
  if (!(row instanceof Constant)) checkSameDevice(tensor, row);
  const longer = shape.with(0, shape[0] + 1);
  checkShape(longer);

  let grown = isContiguous ? tensor.grow?.(longer) : undefined;
  if (!grown) {
    grown = allocate(tensor, tensor.dtype, longer);
    assign(grown.slice(shape.map(wholeAxis)), tensor);
  }
  if (row instanceof Constant) grown.set(shape, toElement(tensor.dtype, row));
  else assign(grown.slice(rangesAt(grown, [0], shape[0])), row);
  return grown;
}
