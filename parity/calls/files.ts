import type { DtypeName } from '../program/dtypes.js';
import { encodeBytes } from '../program/encoding.js';
import { isPattern } from '../program/pattern.js';
import { bytesSchema, patternSchema } from '../program/schema.js';
import type { Bytes, FileBytes } from '../program/types.js';
import {
  elementBytes,
  loadElements,
  loadStorage,
  loadTensor,
  requireOneSpelling,
  storageBytes,
  storageHeader,
  tensorBytes,
  tensorHeader,
} from '../reference/files.js';
import { requireShape } from '../reference/layout.js';
import { printStorage, printTensor } from '../reference/printing.js';
import { countOf, ModelTensor } from '../reference/variables.js';
import { dtype, elementsCode, modelValues, number, type Param, titled } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { bytesOf } from './spelled-out.js';
import type { Supply } from './supply.js';

export const bytes: Param<FileBytes, Uint8Array, Uint8Array> = {
  title: 'bytes',
  schema: bytesSchema.extend({ elements: patternSchema.optional() }),
  api: bytesOf,
  model: bytesOf,
  code({ hex, elements }) {
    const head = `Buffer.from('${hex}', 'hex')`;
    if (elements === undefined) return head;
    const rest = `Storage.from_vector(Type.${elements.dtype}, ${elementsCode(elements.dtype, elements)}).Tofile()`;
    return hex === '' ? rest : `Buffer.concat([${head}, ${rest}])`;
  },
};

function aFile({ draw }: Supply, header: Buffer, name: DtypeName, count: number): FileBytes {
  const elements = draw.elements(name, count);
  if (isPattern(elements)) return { ...encodeBytes(header), elements };
  return encodeBytes(Buffer.concat([header, elementBytes(name, modelValues(name, elements))]));
}

const oneByteLonger = (file: FileBytes): Bytes => encodeBytes(Buffer.concat([bytesOf(file), Buffer.of(0)]));

/** Now and then cut short, too long, or with a wrong first byte. */
export function perhapsDamaged(supply: Supply, file: FileBytes): [FileBytes] {
  if (!supply.invalid()) return [file];
  const { draw } = supply;
  const whole = bytesOf(file);
  const cut = encodeBytes(whole.subarray(0, draw.integer(0, whole.length - 1)));
  return [draw.pick([cut, cut, cut, encodeBytes(whole.with(0, 1)), oneByteLonger(file)])];
}

function aStorageFile(supply: Supply): [FileBytes] {
  const [name, [size]] = [supply.dtype(), supply.shape(1)];
  return perhapsDamaged(supply, aFile(supply, storageHeader(name, size), name, size));
}

function aTensorFile(supply: Supply): [FileBytes] {
  const { draw } = supply;
  const [name, shape] = [supply.dtype(), supply.shape()];
  // Legacy cannot read the versioned format, and so would not meet a large file.
  const versioned = supply.scale !== 'large' && draw.chance(0.15);
  const header = tensorHeader({ dtype: name, shape, mapper: draw.permutation(shape.length) }, versioned);
  return perhapsDamaged(supply, aFile(supply, header, name, countOf(shape)));
}

const rawFile = {
  params: [bytes, dtype, titled('count', number)],
  generate(supply: Supply): [FileBytes, DtypeName, number] {
    const { draw } = supply;
    const [name, [size]] = [supply.dtype(), supply.shape(1)];
    const file = aFile(supply, Buffer.of(), name, size);
    if (supply.invalid())
      return draw.pick([
        [file, name, size + 1],
        [file, name, 0],
        [oneByteLonger(file), name, -1],
      ]);
    const fewer = supply.scale === 'large' ? [] : [0, draw.integer(1, size)];
    return [file, name, draw.pick([-1, -1, size, ...fewer])];
  },
} as const;

// Printed text and saved files name the device, so both are taken from a copy on the CPU.
const writers = (['Storage', 'Tensor'] as const).flatMap((on) => [
  defineCall({
    on,
    name: 'print',
    large: { slow: true },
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
    generate: aStorageFile,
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
