export type { Block, BlockDesign } from './block.js';
export { Bond, type BondType, type Sectors } from './bond.js';
export type { Element } from './element.js';
export { type UniTensorMakers, uniTensorsOver } from './makers.js';
export { Symmetry } from './symmetry.js';
export type { TypedDesign, TypedUniTensor } from './typed.js';
export { type TypedUniTensorMakers, typedUniTensorsOver } from './typed-makers.js';
export type { BlockKey, UniTensor } from './unitensor.js';
