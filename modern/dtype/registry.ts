import { checkOptions } from '../../support/arguments.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { builtinDtypes } from './builtin.js';
import type { Bits, Dtype, ElementFor, Lanes } from './dtype.js';
import { type DtypeSpec, makeDtype } from './make-dtype.js';

type OutsideKind = 'unsigned' | 'signed' | 'float';

const byName = new Map<string, Dtype>(builtinDtypes.map((dtype) => [dtype.name, dtype]));

export function dtypeNamed(name: string): Dtype | undefined {
  return byName.get(name);
}

export function checkDtype(dtype: Dtype): Dtype {
  if (!dtype || byName.get(dtype.name) !== dtype) {
    throw refusal(`${show(dtype)} is not a dtype. Pass a record such as Double, or one from defineDtype.`);
  }
  return dtype;
}

function checkSpec<K extends OutsideKind, B extends Bits, L extends Lanes>(
  spec: DtypeSpec<string, K, B, L>,
): void {
  // A spec may be spread from another dtype, whose derived members are then worked out anew.
  if (!('lanesPerElement' in Object(spec)))
    checkOptions(spec, ['name', 'label', 'kind', 'bits', 'Lanes', 'read', 'write', 'round', 'file'], refusal);
  const { name, kind, bits, Lanes, read, write, round } = spec;
  if (typeof name !== 'string' || !/^[A-Za-z]\w{0,63}$/.test(name)) {
    throw refusal(`the name must be a letter and up to 63 more letters, digits or _, not ${show(name)}.`);
  }
  if (byName.has(name) || name === 'Void') {
    throw refusal(`there is already a dtype named ${name}. Files record the name, so choose another.`);
  }
  if (!['unsigned', 'signed', 'float'].includes(kind)) {
    throw refusal(`the kind of ${name} must be unsigned, signed or float, not ${show(kind)}.`);
  }
  const widths = kind === 'float' ? [8, 16, 32] : [8, 16, 32, 64, 128, 256];
  if (!widths.includes(bits))
    throw refusal(`${name} must have one of ${show(widths)} bits, not ${show(bits)}.`);
  if (!Number.isInteger(bits / 8 / Lanes?.BYTES_PER_ELEMENT)) {
    throw refusal(
      `the Lanes of ${name} must be a typed array class whose elements fill ${bits} bits evenly.`,
    );
  }
  if (kind === 'float' && !round) throw refusal(`${name} is a float, so it needs a round function.`);
  const native = `${bits > 32 ? 'Big' : ''}${kind === 'signed' ? 'Int' : 'Uint'}${bits}Array`;
  if (!(read && write) && (read || write || kind === 'float' || Lanes.name !== native)) {
    throw refusal(`${name} needs both a read and a write function.`);
  }
}

/** Adds a dtype. Storage, casts, arithmetic, promotion and printing follow from the record. */
export function defineDtype<
  const Name extends string,
  K extends OutsideKind,
  B extends Bits,
  L extends Lanes,
>(spec: Omit<DtypeSpec<Name, K, B, L>, 'wgsl'>): Dtype<Name, K, B, ElementFor<K, B>, L> {
  return call('defineDtype', () => {
    checkSpec(spec);
    const dtype = makeDtype<Name, K, B, L>({ ...spec, wgsl: undefined });
    byName.set(dtype.name, dtype);
    return dtype;
  });
}
