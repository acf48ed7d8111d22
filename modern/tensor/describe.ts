import type { Value } from '../../api/index.js';
import type { Dtype } from '../dtype/dtype.js';
import { CPU } from '../storage/cpu-storage.js';
import { deviceName } from '../storage/devices.js';
import type { TensorBase } from './tensor-base.js';

/** The method that Node's console.log looks for. */
export const inspect: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** Past so many elements, a long axis shows only its ends. */
const MOST_SHOWN = 200;
const EDGE = 3;

/** The shortest text that gives the same element back. */
function shortest(dtype: Dtype, value: number): string {
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; dtype.bits < 64 && digits < 10; digits++) {
    const rounded = Number(value.toPrecision(digits));
    const back = dtype.fromFloat(rounded);
    if ((typeof back === 'object' ? back.re : back) === value) return String(rounded);
  }
  return String(value);
}

export function describeValue(dtype: Dtype, value: Value): string {
  if (typeof value !== 'object')
    return dtype.kind === 'float' ? shortest(dtype, Number(value)) : String(value);
  return `${shortest(dtype, value.re)}${value.im < 0 ? '-' : '+'}${shortest(dtype, Math.abs(value.im))}i`;
}

type Cell = string | Cell[];

function describeElements(tensor: TensorBase): string {
  const { shape, size } = tensor.layout;
  let [width, shown] = [0, 0];
  const cells = (locator: number[]): Cell => {
    if (locator.length === shape.length) {
      const text = describeValue(tensor.dtype, tensor.get(locator));
      width = Math.max(width, text.length);
      shown++;
      return text;
    }
    const length = shape[locator.length];
    const row: Cell[] = [];
    for (let index = 0; index < length; index++) {
      // Many short axes have no ends to keep, so there the text just stops.
      if (shown > 2 * MOST_SHOWN) return [...row, '...'];
      if (size > MOST_SHOWN && length > 2 * EDGE && index === EDGE) {
        row.push('...');
        index = length - EDGE;
      }
      row.push(cells([...locator, index]));
    }
    return row;
  };
  const text = (cell: Cell, axis: number): string => {
    if (typeof cell === 'string') return axis === shape.length ? cell.padStart(width) : cell;
    const separator = axis === shape.length - 1 ? ', ' : `,\n${' '.repeat(axis + 1)}`;
    return `[${cell.map((inner) => text(inner, axis + 1)).join(separator)}]`;
  };
  return size === 0 ? '[]' : text(cells([]), 0);
}

/** The readable form. It says why where the elements cannot be read, since logging should never throw. */
export function describe(
  type: string,
  { dtype, device, layout }: TensorBase,
  open: () => TensorBase,
): string {
  const title = `${type}<${dtype.name}> [${layout.shape.join(', ')}]${device === CPU ? '' : ` on ${deviceName(device)}`}`;
  try {
    return `${title}\n${describeElements(open())}`;
  } catch (error) {
    return `${title} (${error instanceof Error ? error.message : error})`;
  }
}
