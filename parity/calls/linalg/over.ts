import type { Design, Tensor } from '../../../api/index.js';
import { type Linalg, linalgOver } from '../../../linalg/index.js';
import type { Site } from '../params.js';

const known = new WeakMap<Design, Linalg<Tensor>>();

export function linalgAt({ design }: Site): Linalg<Tensor> {
  const linalg = known.get(design) ?? linalgOver<Tensor>(design);
  known.set(design, linalg);
  return linalg;
}

/** As in `linalg.Svd(a, true)`. */
export const spelled =
  (name: string) =>
  (_: unknown, parts: readonly string[], target: string): string =>
    `${name}(${[target, ...parts].join(', ')})`;
