import type { ModelUniTensor } from './unitensor.js';
import type { ModelScalar, ModelStorage, ModelTensor } from './variables.js';

export interface ModelKinds {
  Storage: ModelStorage;
  Tensor: ModelTensor;
  Scalar: ModelScalar;
  UniTensor: ModelUniTensor;
}
export type ModelVariable = ModelKinds[keyof ModelKinds];

export const isModelVariable = (value: unknown): value is ModelVariable =>
  typeof value === 'object' && value !== null && 'snapshot' in value;

/** The variable itself, or the blocks of a UniTensor. */
export function partsOf(variable: ModelVariable): ModelVariable[] {
  return variable.kind === 'UniTensor' ? variable.blocks.map(({ tensor }) => tensor) : [variable];
}

export function memoryOf(variable: ModelVariable): ModelStorage | undefined {
  return variable.kind === 'Tensor' ? variable.storage : variable.kind === 'Storage' ? variable : undefined;
}

/** Whether some other tensor or storage shows this variable's memory. */
export function sharesMemory(
  variable: ModelVariable,
  variables: ReadonlyMap<string, ModelVariable>,
): boolean {
  const memory = memoryOf(variable);
  if (memory === undefined) return false;
  for (const other of variables.values())
    if (partsOf(other).some((part) => part !== variable && memoryOf(part) === memory)) return true;
  return false;
}
