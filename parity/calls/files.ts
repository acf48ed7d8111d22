import type { DtypeName } from '../program/dtypes.js';
import { decode, encodeBytes } from '../program/encoding.js';
import type { Bytes } from '../program/types.js';
import {
  elementBytes,
  loadElements,
  loadStorage,
  loadTensor,
  requireOneSpelling,
  storageBytes,
  tensorBytes,
} from '../reference/files.js';
import { requireShape } from '../reference/layout.js';
import { printStorage, printTensor } from '../reference/printing.js';
import { countOf, ModelStorage, ModelTensor } from '../reference/variables.js';
import { bytes, dtype, number } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import type { Supply } from './supply.js';

function someStorage(supply: Supply, size: number): ModelStorage {
  const name = supply.dtype();
  return new ModelStorage(
    name,
    supply.draw.values(name, size).map((value) => decode(name, value)),
  );
}

/** Now and then cut short, too long, or with a wrong first byte. */
function perhapsDamaged(supply: Supply, file: Buffer): [Bytes] {
  if (!supply.invalid()) return [encodeBytes(file)];
  const { draw } = supply;
  const cut = file.subarray(0, draw.integer(0, file.length - 1));
  return [encodeBytes(draw.pick([cut, cut, cut, file.with(0, 1), Buffer.concat([file, Buffer.of(0)])]))];
}

function aTensorFile(supply: Supply): [Bytes] {
  const { draw } = supply;
  const shape = supply.shape();
  const tensor = new ModelTensor(someStorage(supply, countOf(shape)), shape, draw.permutation(shape.length));
  return perhapsDamaged(supply, tensorBytes(tensor, draw.chance(0.15)));
}

const rawFile = {
  params: [bytes, dtype, number],
  generate(supply: Supply): [Bytes, DtypeName, number] {
    const { draw } = supply;
    const [size] = supply.shape(1);
    const { dtype: name, values } = someStorage(supply, size);
    const file = elementBytes(name, values);
    if (!supply.invalid()) return [encodeBytes(file), name, draw.pick([-1, -1, size, draw.integer(1, size)])];
    return draw.chance(0.5)
      ? [encodeBytes(file), name, size + 1]
      : [encodeBytes(Buffer.concat([file, Buffer.of(0)])), name, -1];
  },
} as const;

// Printed text and saved files name the device, so both are taken from a copy on the CPU.
const writers = (['Storage', 'Tensor'] as const).flatMap((on) => [
  defineCall({
    on,
    name: 'print',
    ...noArguments,
    invoke: (variable, _, { design }) => variable.to(design.Device.cpu).print(),
    reference: (variable) => (variable.kind === 'Tensor' ? printTensor(variable) : printStorage(variable)),
  }),
  defineCall({
    on,
    name: 'Save',
    ...noArguments,
    invoke: (variable, _, { design }) => encodeBytes(variable.to(design.Device.cpu).Save()),
    reference(variable) {
      requireOneSpelling(variable.values);
      return encodeBytes(variable.kind === 'Tensor' ? tensorBytes(variable) : storageBytes(variable));
    },
  }),
  defineCall({
    on,
    name: 'Tofile',
    ...noArguments,
    invoke: (variable) => encodeBytes(variable.Tofile()),
    reference(variable) {
      requireOneSpelling(variable.values);
      return encodeBytes(elementBytes(variable.dtype, variable.values));
    },
  }),
]);

export const fileCalls: readonly CallRecord[] = [
  ...writers,
  defineCall({
    name: 'Storage.Load',
    params: [bytes],
    makes: 'Storage',
    generate: (supply) => perhapsDamaged(supply, storageBytes(someStorage(supply, supply.shape(1)[0]))),
    invoke: ({ design, device }, [file]) => design.Storage.Load(file).to(device),
    reference: (_, [file]) => loadStorage(file),
  }),
  defineCall({
    name: 'Tensor.Load',
    params: [bytes],
    makes: 'Tensor',
    generate: aTensorFile,
    invoke: ({ design, device }, [file]) => design.Tensor.Load(file).to(device),
    reference: (_, [file]) => loadTensor(file),
  }),
  defineCall({
    ...rawFile,
    name: 'Storage.Fromfile',
    makes: 'Storage',
    invoke: ({ design, device }, args) => design.Storage.Fromfile(...args).to(device),
    reference: (_, args) => loadElements(...args),
  }),
  defineCall({
    ...rawFile,
    name: 'Tensor.Fromfile',
    makes: 'Tensor',
    invoke: ({ design, device }, args) => design.Tensor.Fromfile(...args).to(device),
    reference(_, args) {
      const storage = loadElements(...args);
      requireShape([storage.values.length]);
      return new ModelTensor(storage, [storage.values.length]);
    },
  }),
];
