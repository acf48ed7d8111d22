// The modern design. Nothing here needs Node; node.ts adds paths to the calls that read and write files.
import './profiling.js';
import './webgpu/register.js';
import { defaultTensorFactory } from './tensor/tensor-implementation.js';
import { makersFor } from './untyped/design.js';
import type { Selection as SelectionOf } from './untyped/selection.js';
import type { Tensor } from './untyped/tensor.js';

// The untyped API
export type { Accessor, Complex, FileSource, Value } from '../api/index.js';
export type { Tolerance } from '../support/closeness.js';
export type { ScalarJson, TensorJson } from '../support/json-values.js';
export { MAX_RANK, MAX_SIZE } from './core/checks.js';
export { Scope } from './core/scope.js';
export { Type } from './dtype/ids.js';
export type { NpyOptions } from './files/npy.js';
export { npzNames } from './files/npz.js';
export { Device } from './storage/devices.js';
export { Scalar } from './untyped/scalar.js';
export type Selection = SelectionOf<Tensor>;
export { Storage } from './untyped/storage.js';
export { Tensor } from './untyped/tensor.js';
export const { zeros, ones, eye, arange } = makersFor(defaultTensorFactory);

// WebGPU
export {
  closeGpu,
  type GpuAdapter,
  GpuError,
  GpuUnavailableError,
  gpuAdapter,
  gpuStatistics,
  openGpu,
  synchronize,
} from '../gpu/index.js';

// Back ends
export { arenaStorageFactory } from './arena/arena-storage.js';
export { refusal, UnsupportedError } from './core/call.js';
// Dtypes
export {
  Bool,
  type BuiltinDtype,
  builtinDtypes,
  ComplexDouble,
  ComplexFloat,
  Double,
  Float,
  Int16,
  Int32,
  Int64,
  Uint16,
  Uint32,
  Uint64,
} from './dtype/builtin.js';
export { Constant } from './dtype/constant.js';
export type { Dtype, ElementOf, Lanes, LanesOf } from './dtype/dtype.js';
export type { Initial } from './dtype/lanes.js';
export { type Promote, promote } from './dtype/promotion.js';
export { defineDtype } from './dtype/registry.js';
// New functions
export type { InnerLoop } from './iterator/loops.js';
export { TensorIterator } from './iterator/tensor-iterator.js';
export { defaultStorageFactory } from './storage/devices.js';
export type { Memory, StorageBase, StorageFactory } from './storage/storage-base.js';
export { type Allocator, StorageImplementation } from './storage/storage-implementation.js';
export type { AxisPick } from './tensor/accessors.js';
export type { Input, Kernels } from './tensor/kernels.js';
export { type AxisRange, Layout } from './tensor/layout.js';
export type { TensorBase, TensorFactory } from './tensor/tensor-base.js';
export { TensorFactoryImplementation } from './tensor/tensor-implementation.js';
export type { ElementRef } from './typed/element-ref.js';
// The typed API
export { matchDtype, narrow } from './typed/narrowing.js';
export { scalar } from './typed/operands.js';
export { TypedTensor } from './typed/typed-tensor.js';
export type { ComplexDtype, Nested, RealDtype } from './typed/types.js';
export { defineElementwise, defineReduction } from './typed/user-functions.js';
export { makeDesign } from './untyped/design.js';
