// The text that Cytnx prints.
import type { Value } from '../../api/index.js';
import { checkPrintable } from '../../support/value-limits.js';
import { refusal } from '../core/call.js';
import type { Dtype } from '../dtype/dtype.js';
import { toValues } from '../functions/elements.js';
import { deviceName } from '../storage/devices.js';
import type { TensorBase } from '../tensor/tensor-base.js';

/** C's %.5e, which differs from toExponential in its exponent, in -0, and in rounding ties to even. */
function scientific(value: number): string {
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : `${sign}inf`;
  const tie = /^(\d\.\d{4}[02468])50+(e.*)$/.exec(Math.abs(value).toExponential(60));
  const text = tie ? tie[1] + tie[2] : Math.abs(value).toExponential(5);
  return sign + text.replace(/(e[-+])(\d)$/, (_, mark, digit) => `${mark}0${digit}`);
}

const withSign = (text: string): string => (text.startsWith('-') ? text : `+${text}`);

function formatElement({ kind, bits }: Dtype, value: Value): string {
  if (typeof value === 'boolean') return value ? 'True  ' : 'False ';
  if (typeof value === 'object') return `${scientific(value.re)}${withSign(scientific(value.im))}j `;
  if (kind === 'float') return `${scientific(Number(value))} `;
  const width = String(2n ** BigInt(bits - 1)).length;
  return `${(kind === 'signed' ? withSign(String(value)) : String(value)).padStart(width)} `;
}

function formatAll(tensor: TensorBase): string[] {
  checkPrintable(tensor.layout.shape, refusal);
  return toValues(tensor).map((value) => formatElement(tensor.dtype, value));
}

export function printStorage(elements: TensorBase): string {
  const { dtype, device, layout } = elements;
  const gap = dtype.kind === 'float' || dtype.kind === 'bool' ? '' : ' ';
  return [
    `dtype : ${dtype.label}`,
    `device: cytnx device: ${deviceName(device)}`,
    `size  : ${layout.size}`,
    `[ ${formatAll(elements).join('')}${gap}]\n`,
  ].join('\n');
}

export function printTensor(tensor: TensorBase): string {
  const { shape, size } = tensor.layout;
  const texts = formatAll(tensor);
  let next = 0;
  const nest = (axis: number): string => {
    if (axis === shape.length) return texts[next++];
    const separator = axis === shape.length - 1 ? '' : `\n${' '.repeat(axis + 1)}`;
    return `[${Array.from({ length: shape[axis] }, () => nest(axis + 1)).join(separator)}]`;
  };
  return [
    `\nTotal elem: ${size}`,
    `type  : ${tensor.dtype.label}`,
    `cytnx device: ${deviceName(tensor.device)}`,
    `Shape : (${shape.join(',')})`,
    `${nest(0)}\n\n`,
  ].join('\n');
}
