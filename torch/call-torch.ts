// The way out of the library: moving a tensor across, and calling any of PyTorch's own functions on it.
import { z } from 'zod';
import { call } from '../modern/core/call.js';
import { track } from '../modern/core/lifetime.js';
import { show } from '../modern/core/show.js';
import { toDtype } from '../modern/dtype/ids.js';
import { sendElements } from '../modern/functions/elements.js';
import { builtinDtypes, Device, refusal, Tensor, type TensorFactory, Type } from '../modern/node.js';
import { allocate } from '../modern/tensor/allocate.js';
import { defaultTensorFactory } from '../modern/tensor/tensor-implementation.js';
import { toTensor } from '../modern/untyped/operands.js';
import { runningFactory, torchFactory } from './factory.js';
import { TorchTensor } from './tensor.js';

export type TorchArgument = Tensor | number | bigint | boolean | string | null | readonly TorchArgument[];

function copyWith(factory: TensorFactory, tensor: Tensor): Tensor {
  const source = toTensor(tensor);
  const { shape, mapper } = source.layout;
  return Tensor.from_base(
    sendElements(allocate({ factory, device: Device.cpu }, source.dtype, shape, mapper), source),
  );
}

/** A copy in PyTorch, with the same layout. */
export function toTorch(tensor: Tensor): Tensor {
  return call('toTorch', () => copyWith(torchFactory, tensor));
}

/** A copy on the library's own Storage, with the same layout. */
export function fromTorch(tensor: Tensor): Tensor {
  return call('fromTorch', () => copyWith(defaultTensorFactory, tensor));
}

function encode(argument: TorchArgument, factory: TensorFactory): unknown {
  if (argument instanceof Tensor) {
    const base = argument.base();
    if (base.factory === factory) return base;
    throw refusal(
      base instanceof TorchTensor
        ? 'a tensor was lost with the Python process that held it.'
        : 'a tensor is not in PyTorch. Copy it there with toTorch.',
    );
  }
  if (Array.isArray(argument)) return argument.map((member) => encode(member, factory));
  if (typeof argument === 'bigint') return { int: String(argument) };
  if (typeof argument === 'number')
    return Number.isSafeInteger(argument) && !Object.is(argument, -0)
      ? argument
      : { float: argument === 0 ? '-0' : String(argument) };
  if (argument === null || typeof argument === 'string' || typeof argument === 'boolean') return argument;
  throw refusal(`${show(argument)} is not a tensor, a number, a boolean, a string, null or a list of them.`);
}

const resultsSchema = z.array(
  z.object({
    id: z.number(),
    dtype: z.enum(builtinDtypes.map(({ name }) => name)),
    shape: z.array(z.number()),
  }),
);

/** Calls `torch.NAME`, as in `callTorch('linalg.svd', [a], { full_matrices: false })`, for its tensors. */
export function callTorch(
  name: string,
  args: readonly TorchArgument[] = [],
  keywords: Readonly<Record<string, TorchArgument>> = {},
): Tensor[] {
  return call(`torch.${name}`, () => {
    if (!Array.isArray(args)) throw refusal('the arguments must be in an array.');
    const factory = runningFactory();
    const named = Object.entries(keywords).map(([key, argument]) => [key, encode(argument, factory)]);
    const { value } = factory.session.request('call', [name, encode(args, factory), named]);
    return resultsSchema.parse(value).map(({ id, dtype, shape }) => {
      const made = factory.adopt(id, toDtype(Type[dtype]), shape);
      track(made.memory);
      return Tensor.from_base(made);
    });
  });
}
