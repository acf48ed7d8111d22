// What the line protocol cannot send: arguments that are left out, left over or of the wrong JavaScript type.
import * as modern from '../../../../modern/node.js';
import { Device, defaultStorageFactory, Storage, Tensor, TypedTensor } from '../../../../modern/node.js';
import { insist, insistOnRefusal } from '../ways.js';
import { type Check, callLoosely, insistOnSame, type Specimen } from './specimen.js';

const factory = new modern.TensorFactoryImplementation(defaultStorageFactory);

/** Calls that have optional arguments or count their own, each with all that it takes. */
function fullCalls({ tensor, values }: Specimen): [owner: object, name: string, ...args: unknown[]][] {
  const { dtype, shape, size } = tensor;
  const [cpu, place, raw] = [Device.cpu, { factory, device: Device.cpu }, tensor.saveRaw()];
  const storage = Storage.from_vector(dtype, values);
  return [
    [modern, 'zeros', shape, dtype, cpu],
    [modern, 'ones', shape, dtype, cpu],
    [modern, 'eye', 2, dtype, cpu],
    [modern, 'arange', 0, size, 1, dtype, cpu],
    [modern, 'scalar', dtype, values[0]],
    [modern, 'narrow', tensor.untyped(), dtype],
    [modern, 'promote', dtype, dtype],
    [Tensor, 'from_values', dtype, shape, values, cpu, factory],
    [Tensor, 'from_json', tensor.toJSON(), cpu, factory],
    [Tensor, 'Load', tensor.save(), undefined, factory],
    [Tensor, 'Fromfile', raw, dtype, size, factory],
    [Storage, 'from_vector', dtype, values, cpu, defaultStorageFactory],
    [Storage, 'Load', storage.Save(), defaultStorageFactory],
    [Storage, 'Fromfile', raw, dtype, size, defaultStorageFactory],
    [storage, 'append', values[0]],
    [TypedTensor, 'zeros', dtype, shape, place],
    [TypedTensor, 'arange', dtype, 0, size, 1, place],
    [TypedTensor, 'loadRaw', dtype, raw, size, place],
    [TypedTensor.eye(modern.Double, 2), 'trace', 0, 1],
    [tensor, 'add', tensor],
  ];
}

export const wrongArguments: Check = (specimen) => {
  const { pick } = specimen;
  const [owner, name, ...args] = pick(fullCalls(specimen));
  callLoosely(owner, name, ...args);
  insistOnRefusal(`a surplus argument of ${name}()`, () => callLoosely(owner, name, ...args, 'more'));
  if (name === 'promote') return;
  for (const place of args.keys()) {
    const wrong = args.with(
      place,
      pick<unknown>(['/no/such/thing', () => 0, { re: 'one', im: 0 }, [[]], factory.storages.makeStorage]),
    );
    insistOnRefusal(`a wrong argument ${place + 1} of ${name}()`, () => callLoosely(owner, name, ...wrong));
  }
};

export const leftOutArguments: Check = ({ tensor, pick }) => {
  const { dtype, size } = tensor;
  const raw = tensor.saveRaw();
  insist(Tensor.Fromfile(raw, dtype).shape()[0] === size, 'Tensor.Fromfile() without a count is wrong');
  insist(Storage.Fromfile(raw, dtype).size() === size, 'Storage.Fromfile() without a count is wrong');
  const longer = Uint8Array.of(...raw, 0);
  insist(Storage.Fromfile(longer, dtype, 1).size() === 1, 'Storage.Fromfile() of one element is wrong');
  if (dtype.bytes > 1) insistOnRefusal('a part of an element', () => Storage.Fromfile(longer, dtype));
  const range = TypedTensor.arange(modern.Double, 0, size, 1);
  insistOnSame('arange() without a step', modern.narrow(modern.arange(0, size), modern.Double), range);
  const place = pick<unknown>([null, 0, [], factory, defaultStorageFactory, { devise: 0 }]);
  insistOnRefusal('a wrong place', () => callLoosely(TypedTensor, 'zeros', dtype, [1], place));
  const beside: unknown = callLoosely(TypedTensor, 'zeros', dtype, [1], pick([tensor, tensor.base()]));
  insist(beside instanceof TypedTensor, 'a tensor does not stand for its place');
};
