import type { Complex } from '../../api/index.js';
import { assume } from '../core/assume.js';
import { specialize } from '../core/specialize.js';
import { conversionsFor } from './conversions.js';
import type { Bits, Dtype, ElementFor, FileHooks, Kind, Lanes, LanesClass } from './dtype.js';

export interface DtypeSpec<Name extends string, K extends Kind, B extends Bits, L extends Lanes> {
  readonly name: Name;
  readonly label?: string;
  readonly kind: K;
  readonly bits: B;
  readonly Lanes: LanesClass<L>;
  /** Left out where a lane is an element as it stands. */
  readonly read?: (lanes: NoInfer<L>, index: number) => NoInfer<ElementFor<K, B>>;
  readonly write?: (lanes: NoInfer<L>, index: number, value: NoInfer<ElementFor<K, B>>) => void;
  /** For a float narrower than a double: the nearest value that it can hold. */
  readonly round?: (value: number) => number;
  readonly wgsl?: Dtype['wgsl'];
  readonly file?: FileHooks<NoInfer<ElementFor<K, B>>>;
}

function plainAccess(): object {
  return {
    read: (lanes: Lanes, index: number): number | bigint => lanes[index],
    write(lanes: Lanes, index: number, value: number | bigint): void {
      lanes[index] = value;
    },
  };
}

function interleavedAccess(): object {
  return {
    read: (lanes: Float64Array, index: number): Complex => ({
      re: lanes[2 * index],
      im: lanes[2 * index + 1],
    }),
    write(lanes: Float64Array, index: number, value: Complex): void {
      lanes[2 * index] = value.re;
      lanes[2 * index + 1] = value.im;
    },
  };
}

export function makeDtype<const Name extends string, K extends Kind, B extends Bits, L extends Lanes>(
  spec: DtypeSpec<Name, K, B, L>,
): Dtype<Name, K, B, ElementFor<K, B>, L> {
  const { name, label = name, kind, bits, Lanes, read, write, round = (value) => value, wgsl, file } = spec;
  const bytes = (kind === 'complex' ? 2 * bits : bits) / 8;
  const conversions = conversionsFor(kind, bits, round);
  const record = {
    ...{ name, label, kind, bits, bytes, Lanes, wgsl, file },
    ...conversions,
    ...(read && write ? { read, write } : specialize(kind === 'complex' ? interleavedAccess : plainAccess)),
    lanesPerElement: bytes / Lanes.BYTES_PER_ELEMENT,
    zero: Object.freeze(conversions.fromInteger(0)),
  };
  // The conversions were chosen by kind and width, just as ElementFor chooses.
  return assume(Object.freeze(record));
}
