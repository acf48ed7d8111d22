import type { Value } from '../../api/index.js';
import { type DtypeName, facts } from '../program/dtypes.js';
import { realPart } from './numbers.js';
import { type ModelStorage, type ModelTensor, upTo } from './variables.js';

const longNames: Partial<Record<DtypeName, string>> = {
  ComplexDouble: 'Complex Double (Complex Float64)',
  ComplexFloat: 'Complex Float (Complex Float32)',
  Double: 'Double (Float64)',
  Float: 'Float (Float32)',
};
const integerWidths = { 64: 19, 32: 10, 16: 5, 8: 5 };

/** C's `%.5e`, which rounds an exact tie to even where JavaScript rounds it up. */
function scientific(real: number, plus = ''): string {
  if (Number.isNaN(real)) return `${plus}nan`;
  const sign = real < 0 || Object.is(real, -0) ? '-' : plus;
  if (!Number.isFinite(real)) return `${sign}inf`;
  const mayTie = /^\d\.\d{5}5e/.test(Math.abs(real).toExponential());
  const evenTie = mayTie && /^(\d\.\d{4}[02468])50+(e.*)$/.exec(Math.abs(real).toExponential(100));
  const text = evenTie ? evenTie[1] + evenTie[2] : Math.abs(real).toExponential(5);
  return sign + text.replace(/(e[+-])(\d)$/, (_, mark: string, digit: string) => `${mark}0${digit}`);
}

function element(dtype: DtypeName, value: Value): string {
  const { kind, bits } = facts[dtype];
  if (typeof value === 'object') return `${scientific(value.re)}${scientific(value.im, '+')}j `;
  if (kind === 'float') return `${scientific(realPart(value))} `;
  if (kind === 'bool') return value ? 'True  ' : 'False ';
  return `${`${kind === 'signed' && realPart(value) >= 0 ? '+' : ''}${value}`.padStart(integerWidths[bits])} `;
}

export function printStorage({ dtype, values }: ModelStorage): string {
  const elements = values.map((value) => element(dtype, value)).join('');
  const gap = facts[dtype].kind === 'float' || dtype === 'Bool' ? '' : ' ';
  return `dtype : ${longNames[dtype] ?? dtype}\ndevice: cytnx device: CPU\nsize  : ${values.length}\n[ ${elements}${gap}]\n`;
}

export function printTensor({ dtype, shape, values }: ModelTensor): string {
  const nest = (part: readonly Value[], depth: number): string => {
    if (depth === shape.length - 1) return `[${part.map((value) => element(dtype, value)).join('')}]`;
    const length = part.length / shape[depth];
    const rows = upTo(shape[depth]).map((row) =>
      nest(part.slice(row * length, (row + 1) * length), depth + 1),
    );
    return `[${rows.join(`\n${' '.repeat(depth + 1)}`)}]`;
  };
  const head = `\nTotal elem: ${values.length}\ntype  : ${longNames[dtype] ?? dtype}\ncytnx device: CPU\n`;
  return `${head}Shape : (${shape.join(',')})\n${nest(values, 0)}\n\n`;
}
