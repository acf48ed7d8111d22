export const Kind = { unsigned: 0, signed: 1, float: 2, bool: 3 } as const;

/** How an element lies in memory: `parts` numbers of `bits` bits each. Shaders receive it as data. */
export interface Format {
  readonly kind: (typeof Kind)[keyof typeof Kind];
  readonly bits: 8 | 16 | 32 | 64;
  readonly parts: 1 | 2;
}

export const formats = {
  c128: { kind: Kind.float, bits: 64, parts: 2 },
  c64: { kind: Kind.float, bits: 32, parts: 2 },
  f64: { kind: Kind.float, bits: 64, parts: 1 },
  f32: { kind: Kind.float, bits: 32, parts: 1 },
  i64: { kind: Kind.signed, bits: 64, parts: 1 },
  u64: { kind: Kind.unsigned, bits: 64, parts: 1 },
  i32: { kind: Kind.signed, bits: 32, parts: 1 },
  u32: { kind: Kind.unsigned, bits: 32, parts: 1 },
  i16: { kind: Kind.signed, bits: 16, parts: 1 },
  u16: { kind: Kind.unsigned, bits: 16, parts: 1 },
  bool: { kind: Kind.bool, bits: 8, parts: 1 },
} as const satisfies Record<string, Format>;

export type NumberType = keyof typeof formats;

export type NumberValue = number | bigint | boolean | { readonly re: number; readonly im: number };

export function byteWidth(type: NumberType): number {
  return (formats[type].bits / 8) * formats[type].parts;
}

export function isFloat(type: NumberType): boolean {
  return formats[type].kind === Kind.float;
}

export function isComplex(type: NumberType): boolean {
  return formats[type].parts === 2;
}

/** One element as four words, of which its type uses the first bytes. */
export function elementWords(type: NumberType, value: NumberValue): Uint32Array {
  if (typeof value === 'object' && !isComplex(type)) {
    throw new TypeError(`gpu: a constant of type ${type} cannot hold a complex value.`);
  }
  const words = new Uint32Array(4);
  const [re, im] = typeof value === 'object' ? [value.re, value.im] : [value, 0];
  if (isFloat(type)) {
    const FloatArray = formats[type].bits === 64 ? Float64Array : Float32Array;
    new FloatArray(words.buffer).set([Number(re), im]);
  } else {
    new BigUint64Array(words.buffer)[0] = BigInt(type === 'bool' ? Boolean(re) : re);
  }
  return words;
}
