import type { LargeValues } from './large-values.js';

/** Which values a program is made of. */
export interface Palette {
  /** The share of elements that are edge values. */
  readonly edginess: number;
  /** Whether a list holds every class of edge value that it has room for, and does not leave that to chance. */
  readonly dealt?: boolean;
  readonly negative?: boolean;
  /** One of the dtype's `essentials`, by its place. It stands for every lone number, or for every element too. */
  readonly pinned?: { readonly place: number; readonly elements: boolean };
  /** Lists are patterns. */
  readonly large?: LargeValues;
  allows?(value: number): boolean;
  /** What to try when a call on these values has no single right answer. */
  readonly tamer?: Palette;
}

export const plain: Palette = { edginess: 0 };
export const negative: Palette = { edginess: 0, negative: true, tamer: plain };

const moderate: Palette = {
  edginess: 0.4,
  dealt: true,
  allows: (value) => value === 0 || (Math.abs(value) > 1e-10 && Math.abs(value) < 1e17),
  tamer: plain,
};
const finite: Palette = { edginess: 0.4, dealt: true, allows: Number.isFinite, tamer: moderate };

export const edges: Palette = { edginess: 0.4, dealt: true, tamer: finite };
export const mixed: Palette = { edginess: 0.3, tamer: moderate };

/** A call with 0 or 1 could leave elements out unseen, and a fraction would spoil an exact sum. */
export function largePalette(large: LargeValues): Palette {
  const allows = (value: number): boolean =>
    Math.abs(value) > 1 && (large.use === undefined || (Number.isInteger(value) && Math.abs(value) < 8));
  return { edginess: 0, large, allows, tamer: { edginess: 0, large: { ...large, edges: false }, allows } };
}
