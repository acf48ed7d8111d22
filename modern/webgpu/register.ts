// Makes Device.gpu known. The device itself is opened by the first allocation on it.
import { Device, registerDevice } from '../storage/devices.js';
import { gpuKernels } from './gpu-kernels.js';
import { GpuStorage } from './gpu-storage.js';

registerDevice(Device.gpu, {
  name: 'GPU-id:0',
  makeStorage: (dtype, size) => new GpuStorage(dtype, size, gpuKernels),
});
