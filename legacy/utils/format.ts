import { vec_strides } from './vec.js';

/** printf's `%.5e`, or `%+.5e` with `plus` set to '+'. */
export function format_e(value: number, plus = ''): string {
  const sign = value < 0 || Object.is(value, -0) ? '-' : plus;
  if (!Number.isFinite(value)) return sign + (Number.isNaN(value) ? 'nan' : 'inf');
  const magnitude = Math.abs(value);
  // toExponential rounds a tie up, and printf rounds it to the even digit.
  const tie = /^(\d\.\d{4}[02468])50+(e.*)$/.exec(magnitude.toExponential(60));
  const text = tie ? tie[1] + tie[2] : magnitude.toExponential(5);
  return sign + text.replace(/e([+-])(\d)$/, 'e$10$2');
}

/** printf's `%+Nd`. */
export function format_signed(value: number | bigint, width: number): string {
  return `${value < 0 ? '' : '+'}${value}`.padStart(width);
}

/** Nested brackets around the elements of a tensor. `element` prints the one at an offset in memory. */
export function format_nested(
  shape: readonly number[],
  mapper: readonly number[],
  element: (offset: number) => string,
): string {
  const old_shape = [...shape];
  for (const [axis, place] of mapper.entries()) old_shape[place] = shape[axis];
  const strides = vec_strides(old_shape);
  const print_axis = (axis: number, offset: number): string => {
    const innermost = axis === shape.length - 1;
    const parts: string[] = [];
    for (let i = 0; i < shape[axis]; i++) {
      const at = offset + i * strides[mapper[axis]];
      parts.push(innermost ? `${element(at)} ` : print_axis(axis + 1, at));
    }
    return `[${parts.join(innermost ? '' : `\n${' '.repeat(axis + 1)}`)}]`;
  };
  return print_axis(0, 0);
}

export function format_flat(len: number, close: string, element: (offset: number) => string): string {
  let text = '[ ';
  for (let i = 0; i < len; i++) text += `${element(i)} `;
  return text + close;
}
