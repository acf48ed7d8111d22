// A UniTensor's stored elements as one vector, and back, which is what iterative solvers work on.

import type { Block } from './block.js';
import { aligned } from './elementwise.js';
import { joinOnHost, splitOnHost } from './host.js';
import { product, startsOf } from './lists.js';
import { mapBlocks, newParts, type Parts } from './parts.js';
import { commonDtype, homeDevice } from './promotion.js';
import { slice } from './sectors.js';

/** A new vector in the common dtype, ordered as the labels and blocks of `like`, whose bonds `parts` must have. */
export function toFlat<B extends Block<B>>(parts: Parts<B>, like: Parts<B> = parts, call = 'UniTensor'): B {
  const blocks = aligned(call, like, parts, true);
  const sizes = like.table.shapes.map(product);
  const starts = startsOf(sizes);
  const joined = joinOnHost(call, parts.design, blocks, starts[sizes.length]);
  if (joined) return joined;
  const [dtype, device] = [commonDtype(parts), homeDevice(parts)];
  const vector = parts.design.zeros([starts[sizes.length]], dtype, device);
  for (const [index, block] of blocks.entries()) {
    vector.set([slice(starts[index], sizes[index])], block.astype(dtype).to(device).reshape([-1]));
  }
  return vector;
}

/** A UniTensor with the legs of `like`, and a copy of the vector's elements. */
export function fromFlat<B extends Block<B>>(like: Parts<B>, vector: B): Parts<B> {
  const blocks = splitOnHost('UniTensor', like, vector.contiguous());
  if (blocks) return newParts(like.design, like, like.table, blocks, like.name);
  const { shapes } = like.table;
  const starts = startsOf(shapes.map(product));
  return mapBlocks(like, (_, index) =>
    vector.get([slice(starts[index], starts[index + 1] - starts[index])]).reshape(shapes[index]),
  );
}
