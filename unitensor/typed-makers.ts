import type { FileSource } from '../api/index.js';
import type { Dtype, Tensor, TypedTensor } from '../modern/index.js';
import { checkCount, checkOptions, limited } from '../support/arguments.js';
import { refusalOf } from '../support/refusal.js';
import type { Bond } from './bond.js';
import { range } from './lists.js';
import { uniTensorsOver } from './makers.js';
import { type TypedDesign, TypedUniTensor, viewOf } from './typed.js';
import { UniTensor } from './unitensor.js';

interface LegOptions {
  readonly labels?: readonly string[];
  readonly rowrank?: number;
  /** Stores only the diagonal. `from` then takes it as a vector. */
  readonly diagonal?: boolean;
}

/** Options by name, or the labels and the rowrank by position. */
type Settings<Options> = [options?: Options] | [labels?: readonly string[], rowrank?: number];

export interface TypedUniTensorMakers {
  zeros<D extends Dtype>(
    dtype: D,
    bonds: readonly Bond[],
    ...settings: Settings<LegOptions & { readonly device?: number }>
  ): TypedUniTensor<D>;
  /** Dense, on the tensor's memory. */
  from<D extends Dtype>(tensor: TypedTensor<D>, ...settings: Settings<LegOptions>): TypedUniTensor<D>;
  /** Reads a .cytnx file. Refused unless every block has this dtype. */
  load<D extends Dtype>(dtype: D, source: FileSource | ArrayBufferLike): TypedUniTensor<D>;
  /** The same memory. Refused unless every block has this dtype. */
  narrow<D extends Dtype>(source: UniTensor<Tensor>, dtype: D): TypedUniTensor<D>;
}

const isList = (value: unknown): value is readonly string[] => Array.isArray(value);

function optionsOf(
  call: string,
  settings: Settings<LegOptions>,
  ...more: string[]
): LegOptions & { readonly device?: number } {
  const [first, rowrank] = settings;
  if (first === undefined || isList(first)) return { labels: first, rowrank };
  checkCount(call, 1, settings);
  checkOptions(first, ['labels', 'rowrank', 'diagonal', ...more], refusalOf(call));
  return first;
}

export function typedUniTensorsOver(design: TypedDesign): TypedUniTensorMakers {
  const untyped = uniTensorsOver<Tensor>(design);
  const makers: TypedUniTensorMakers = {
    zeros(dtype, bonds, ...settings) {
      const { labels, rowrank, device, diagonal } = optionsOf('TypedUniTensor.zeros', settings, 'device');
      const inner = untyped.zeros(bonds, labels, rowrank, design.Type.of(dtype), device, diagonal);
      return new TypedUniTensor(design, inner, dtype);
    },
    from(tensor, ...settings) {
      const call = 'TypedUniTensor.from';
      if (typeof tensor?.untyped !== 'function') throw new TypeError(`${call}: needs a TypedTensor.`);
      const { labels, rowrank, diagonal } = optionsOf(call, settings);
      return new TypedUniTensor(
        design,
        untyped.from_tensor(tensor.untyped(), labels, rowrank, diagonal),
        tensor.dtype,
      );
    },
    load: (dtype, source) => makers.narrow(untyped.Load(source), dtype),
    narrow(source, dtype) {
      if (!(source instanceof UniTensor))
        throw new TypeError('TypedUniTensor.narrow: needs an untyped UniTensor.');
      for (const index of range(source.Nblocks())) design.narrow(source.get_block_(index), dtype);
      return new TypedUniTensor(design, viewOf(source), dtype);
    },
  };
  return {
    zeros: limited('TypedUniTensor.zeros', 4, makers.zeros),
    from: limited('TypedUniTensor.from', 3, makers.from),
    load: limited('TypedUniTensor.load', 2, makers.load),
    narrow: limited('TypedUniTensor.narrow', 2, makers.narrow),
  };
}
