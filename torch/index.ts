// The modern design with its tensors in PyTorch. Python starts with the first tensor, not on import.
import { makeDesign } from '../modern/node.js';
import { torchFactory } from './factory.js';

export const { Type, Device, Scalar, Storage, Tensor, Scope, zeros, ones, eye, arange } = makeDesign({
  tensorFactory: torchFactory,
});
export type Tensor = InstanceType<typeof Tensor>;

export { callTorch, fromTorch, type TorchArgument, toTorch } from './call-torch.js';
export { closeTorch, live_allocations, torchFactory, torchInfo } from './factory.js';
export type { TorchInfo } from './session.js';
