import fc from 'fast-check';
import { Drawn } from '../generate/drawn.js';
import type { Step } from '../program/types.js';
import {
  plainerArguments,
  plainerDtypes,
  plainerValues,
  shorterLabels,
  sizeOf,
  smallerShapes,
} from './literals.js';
import { plainerPatterns, smallerSizes } from './sizes.js';
import { fewerSteps } from './steps.js';

export type Shrinker = (steps: readonly Step[]) => Iterable<Step[]>;

/** Enough to tell one cause from another. */
export const roughShrinkers: readonly Shrinker[] = [fewerSteps, plainerDtypes];
export const allShrinkers: readonly Shrinker[] = [
  shorterLabels,
  ...roughShrinkers,
  smallerSizes,
  plainerPatterns,
  smallerShapes,
  plainerArguments,
  plainerValues,
];

/**
 * A program that shrinks as a program and not as the random choices behind it, because one changed choice
 * would change every later step.
 */
export class ShrinkingProgram extends Drawn<readonly Step[]> {
  constructor(
    steps: readonly Step[],
    private readonly shrinkers: readonly Shrinker[],
  ) {
    super(() => steps);
  }

  override shrink(steps: readonly Step[]): fc.Stream<fc.Value<readonly Step[]>> {
    return fc.stream(this.smaller(steps));
  }

  private *smaller(steps: readonly Step[]): Generator<fc.Value<readonly Step[]>> {
    const size = sizeOf(steps);
    const tried = new Set<string>();
    for (const shrinker of this.shrinkers) {
      for (const candidate of shrinker(steps)) {
        const text = JSON.stringify(candidate);
        if (candidate.length === 0 || tried.has(text)) continue;
        tried.add(text);
        const change = sizeOf(candidate)
          .map((figure, i) => figure - size[i])
          .find((difference) => difference !== 0);
        if (change !== undefined && change < 0) yield new fc.Value(candidate, undefined);
      }
    }
  }
}
