import type { MigrationStep } from '../step.js';
import { privateMembers } from './01-private-members.js';
import { abstractBase } from './02-abstract-base.js';
import { constructors } from './03-constructors.js';
import { genericFunctions } from './04-generic-functions.js';
import { genericStorage } from './05-generic-storage.js';
import { typedTensor } from './06-typed-tensor.js';
import { iterators } from './07-iterators.js';
import { interfaces } from './08-interfaces.js';
import { consumers } from './09-consumers.js';
import { pytorchBridge } from './10-pytorch-bridge.js';

/** The proposal's ten steps, in its order. */
export const steps: readonly MigrationStep[] = [
  privateMembers,
  abstractBase,
  constructors,
  genericFunctions,
  genericStorage,
  typedTensor,
  iterators,
  interfaces,
  consumers,
  pytorchBridge,
];
