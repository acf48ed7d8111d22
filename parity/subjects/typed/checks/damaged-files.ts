// Programs damage a file only at its ends, since legacy does not survive more.
import { TypedTensor } from '../../../../modern/node.js';
import { tensorHeader } from '../../../reference/files.js';
import { upTo } from '../../../reference/variables.js';
import { insistOnRefusal } from '../ways.js';
import { type Check, insistOnValues } from './specimen.js';

export const damagedHeaders: Check = ({ tensor, values, pick }) => {
  const { dtype, rank, size } = tensor;
  const file = tensor.save();
  const length = file.length - size * dtype.bytes;
  // The contiguous flag and the device say nothing that a reader needs.
  const isFree = (at: number): boolean => (at >= 12 && at < 20) || at >= length - 4;
  for (const at of upTo(4).map(() => pick(upTo(length)))) {
    const load = (): TypedTensor => TypedTensor.load(dtype, file.with(at, file[at] ^ pick([1, 64])));
    if (isFree(at)) insistOnValues(`a file with byte ${at} changed`, load(), tensor.shape, values);
    else insistOnRefusal(`a file with byte ${at} changed`, load);
  }
  if (size > 1) return;
  const storage = file.subarray(20 + 24 * rank);
  const axisless = (versioned: boolean): TypedTensor => {
    const header = tensorHeader({ dtype: 'Bool', shape: [], mapper: [] }, versioned);
    return TypedTensor.load(dtype, Buffer.concat([header.subarray(0, versioned ? 24 : 20), storage]));
  };
  insistOnValues('a versioned file of no axes', axisless(true), [1], values);
  insistOnRefusal('a file of no axes in the old format', () => axisless(false));
};
