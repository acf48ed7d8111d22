// Operands that several records draw.
import type { DtypeName } from '../program/dtypes.js';
import type { Ref } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { countOf, type ModelTensor } from '../reference/variables.js';
import type { Supply } from './supply.js';

/** The names of the variables that suit. */
export function live({ variables }: Supply, suits: (variable: ModelVariable) => boolean): string[] {
  const names: string[] = [];
  for (const [name, variable] of variables) if (suits(variable)) names.push(name);
  return names;
}

export const nameOf = (supply: Supply, target: ModelVariable): string =>
  live(supply, (variable) => variable === target)[0];

export function newStorage(supply: Supply, dtype: DtypeName, size: number = supply.shape(1)[0]): Ref {
  return supply.make('Storage.from_vector', [dtype, supply.draw.elements(dtype, size)]);
}

export function newTensor(supply: Supply, dtype: DtypeName, shape: readonly number[]): Ref {
  return supply.make('Tensor.from_values', [dtype, shape, supply.draw.elements(dtype, countOf(shape))]);
}

/** A tensor whose shape is nearly this one. */
export function misfit(supply: Supply, target: ModelTensor, shape: readonly number[]): Ref {
  const { draw } = supply;
  const axis = draw.integer(0, shape.length - 1);
  const longer = shape.length === 0 ? [2] : shape.with(axis, shape[axis] + 1);
  const near = [
    longer,
    [...shape, 1],
    [1, ...shape],
    [countOf(shape)],
    shape.toReversed(),
    shape.map(() => 1),
    shape.map((extent, i) => (i === axis ? 1 : extent)),
    shape.slice(1),
  ];
  return supply.partner(target, draw.pick(near.filter((candidate) => candidate.length > 0)));
}

/** In a large operand, one of the last, where a narrow offset or a dropped tail would show. */
export function anIndexBelow({ draw, scale }: Supply, extent: number): number {
  if (scale !== 'large') return draw.integer(0, extent - 1);
  return extent - 1 - (draw.chance(0.6) ? 0 : draw.integer(0, Math.min(extent - 1, Math.ceil(extent / 128))));
}

/** Whether a product should be of the target with a view of itself. That of a large one could be far larger. */
export const wantsOwnView = (supply: Supply, target: ModelVariable): boolean =>
  supply.scale !== 'large' && supply.mayOverlap && target.values.length <= 64 && supply.draw.chance(0.3);
