// All that a call record may ask of whoever is drawing a program. generate/ provides it.
import type { DtypeName } from '../program/dtypes.js';
import type { Elements, Encoded, Ref, TypedNumber } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import type { ModelStorage, ModelTensor } from '../reference/variables.js';

/**
 * How a call's second dtype arrives. `single` is an operand of shape [1], and `spread` a target of shape
 * [1] with a larger operand.
 */
export type OperandForm = 'variable' | 'number' | 'single' | 'spread' | 'storage' | 'dtype';

/** `shared` has a second variable on its memory, which for a permuted tensor is the original. */
export const layouts = ['contiguous', 'permuted', 'shared', 'permuted-shared'] as const;
export type Layout = (typeof layouts)[number];

/** Seeded random choices. They add nothing to the program. */
export interface Dice {
  /** Both ends included. */
  integer(least: number, most: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
  shuffled<T>(items: readonly T[]): T[];
  permutation(length: number): number[];
  /** A small one, whatever the program's scale. */
  shape(rank?: number): number[];
  /** Elements of the kind that this program is made of: plain ones, or edge values. */
  values(dtype: DtypeName, count: number): Encoded[];
  /** The same for a constructor, which in a large program gets a pattern. */
  elements(dtype: DtypeName, count: number): Elements;
  number(dtype: DtypeName): TypedNumber;
}

/**
 * The arguments of one call. The sweep decides dtypes, forms and layouts through it, so a record that
 * takes them from here and not from `draw` is tried with them all.
 */
export interface Supply {
  readonly draw: Dice;
  /**
   * `roomy` wants space in each tensor for every class of edge value. `large` wants many elements or many
   * axes, as `shape` gives them, and a call that works on nearly all of them.
   */
  readonly scale: 'small' | 'roomy' | 'large';
  /** Whether the call's operand could be a view of its target. */
  readonly mayOverlap: boolean;
  /** The variables so far, as the reference holds them. */
  readonly variables: ReadonlyMap<string, ModelVariable>;

  /** Whether to draw a wrong argument here. A call gets one at most, since a second would hide the first. */
  invalid(): boolean;
  /** For a constructor. */
  dtype(): DtypeName;
  /** The call's second dtype. */
  otherDtype(target: ModelVariable): DtypeName;
  /** The one of these that is wanted, or else the first. */
  form(forms: readonly OperandForm[]): OperandForm;
  /** At the program's scale, whatever the rank. */
  shape(rank?: number): number[];

  /** A number to go with the target. */
  number(target: ModelVariable): TypedNumber;
  /** A tensor of this shape to go with the target. It may share the target's memory. */
  partner(target: ModelTensor, shape: readonly number[]): Ref;
  /** The right-hand side for a selection of this shape, in the wanted form. */
  operand(target: ModelTensor, shape: readonly number[]): Ref | TypedNumber;
  /** A storage that is often equal to the target, or nearly. */
  storageLike(target: ModelStorage): Ref;

  /** Adds a step before the call, and names the variable that it makes. */
  make(call: string, args: readonly unknown[], on?: string): Ref;
  /** Adds a step before the call that changes a variable. */
  change(on: string, call: string, args: readonly unknown[]): void;
}
