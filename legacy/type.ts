import { refuse, show } from './error.js';

export const N_Type = 12;

/** Each table is indexed by the dtype's id. */
// biome-ignore format: the tables read best a line or two each
const SHORT_NAMES = ['Void', 'ComplexDouble', 'ComplexFloat', 'Double', 'Float', 'Int64', 'Uint64', 'Int32', 'Uint32',
  'Int16', 'Uint16', 'Bool'];
// biome-ignore format: as above
export const PRINTED_NAMES = ['Void', 'Complex Double (Complex Float64)', 'Complex Float (Complex Float32)',
  'Double (Float64)', 'Float (Float32)', 'Int64', 'Uint64', 'Int32', 'Uint32', 'Int16', 'Uint16', 'Bool'];
export const TYPE_SIZES = [0, 16, 8, 8, 4, 8, 8, 4, 4, 2, 2, 1];

export const Type = Object.freeze({
  Void: 0,
  ComplexDouble: 1,
  ComplexFloat: 2,
  Double: 3,
  Float: 4,
  Int64: 5,
  Uint64: 6,
  Int32: 7,
  Uint32: 8,
  Int16: 9,
  Uint16: 10,
  Bool: 11,
  getname(dtype: number): string {
    if (!Number.isInteger(dtype) || dtype < 0 || dtype >= N_Type) {
      refuse('Type.getname', `${show(dtype)} is not a dtype id.`);
    }
    return SHORT_NAMES[dtype];
  },
});

export function is_complex(dtype: number): boolean {
  return dtype === Type.ComplexDouble || dtype === Type.ComplexFloat;
}

/** Bool counts as an integer. */
export function is_integer(dtype: number): boolean {
  return dtype >= Type.Int64;
}

export function type_promote(left: number, right: number): number {
  return Math.min(left, right);
}

/** The dtype of a complex dtype's parts. A real dtype is its own. */
export function real_type(dtype: number): number {
  return is_complex(dtype) ? dtype + 2 : dtype;
}

/** A table with an entry for each dtype but Void. */
export function dtype_table<Entry>(make: (dtype: number) => Entry): Entry[] {
  const table: Entry[] = [];
  for (let dtype = Type.ComplexDouble; dtype < N_Type; dtype++) table[dtype] = make(dtype);
  return table;
}
