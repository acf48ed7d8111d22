import { tensorFactory } from '../../examples/backends/nested-arrays.js';
import { arenaStorageFactory, Device, TensorFactoryImplementation } from '../../modern/node.js';
import { hasGpu } from '../needs.js';

export const arena = { factory: new TensorFactoryImplementation(arenaStorageFactory(2 ** 26)) };

/** One place of each kind but PyTorch, for `describe.each`. */
export const places = [
  ['the CPU', {}],
  ['an arena', arena],
  ['nested arrays', { factory: tensorFactory }],
  ...(hasGpu() ? [['the GPU', { device: Device.gpu }] as const] : []),
] as const;
