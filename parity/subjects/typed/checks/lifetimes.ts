// Memory that is gone must be refused, and memory that is kept must stay.
import {
  arenaStorageFactory,
  Scope,
  TensorFactoryImplementation,
  TypedTensor,
} from '../../../../modern/node.js';
import { elementsOf } from '../reading.js';
import { insistOnRefusal } from '../ways.js';
import { type Check, insistOnValues, plainTensor } from './specimen.js';

let factory: TensorFactoryImplementation | undefined;

export const inScopes: Check = ({ tensor, values, pick }) => {
  const { dtype, shape } = tensor;
  factory ??= new TensorFactoryImplementation(arenaStorageFactory(2 ** 16));
  const outer = new Scope();
  const inner = new Scope();
  const [kept, dropped] = [0, 1].map(() => TypedTensor.zeros(dtype, shape, { factory }).assign(tensor));
  const view = kept.transpose();
  inner.keep(
    pick<object>([
      kept,
      view,
      [0, null, kept],
      new Set([view]),
      new Map([['a', { kept }]]),
      kept.base().memory,
    ]),
  );
  inner[Symbol.dispose]();
  TypedTensor.ones(dtype, shape, { factory });
  insistOnValues('a tensor that was kept', kept, shape, values);
  insistOnRefusal('a tensor of a Scope that has ended', () => elementsOf(dropped));
  insistOnRefusal('brackets after its Scope', () => dropped.get(...shape.map(() => 0)));
  outer[Symbol.dispose]();
  insistOnRefusal('a tensor that was kept for a Scope that has ended', () => elementsOf(view));
};

export const afterTransfer: Check = ({ tensor, values }) => {
  const copy = plainTensor(tensor.dtype, tensor.shape, values);
  const [untyped, first] = [copy.untyped(), tensor.shape.map(() => 0)];
  const { buffer } = copy.data();
  if (buffer instanceof ArrayBuffer) structuredClone(buffer, { transfer: [buffer] });
  insistOnRefusal('get() after a transfer', () => copy.get(...first));
  insistOnRefusal('set() after a transfer', () => copy.set(...first, values[0]));
  insistOnRefusal('a sum after a transfer', () => copy.add(copy));
  insistOnRefusal('brackets after a transfer', () => first.reduce((held) => held[0], untyped));
};
