// A diagonal UniTensor has two bonds that are each other's redirect(), and stores a vector for each sector.
import type { Block, BlockDesign } from './block.js';
import { checkJoinable, type Legs } from './legs.js';
import { range, show } from './lists.js';
import { newParts, type Parts, scoped } from './parts.js';
import { BlockTable } from './table.js';

export function diagonalTable(call: string, { bonds, labels, rowrank }: Legs): BlockTable {
  if (bonds.length !== 2 || rowrank !== 1) {
    throw new RangeError(
      `${call}: a diagonal UniTensor has two bonds and rowrank 1, not ${bonds.length} and ${rowrank}.`,
    );
  }
  checkJoinable(call, show(labels), bonds[0], bonds[1]);
  return BlockTable.ofDiagonal(bonds);
}

function squareOf<B extends Block<B>>(design: BlockDesign<B>, vector: B): B {
  const [size] = vector.shape();
  const square = design.zeros([size * size], vector.dtype(), vector.device());
  square.set([range(size).map((index) => index * (size + 1))], vector);
  return square.reshape([size, size]);
}

/** A diagonal UniTensor with its zeros written out. Any other is given back as it is. */
export function expanded<B extends Block<B>>(call: string, parts: Parts<B>): Parts<B> {
  if (!parts.table.diagonal) return parts;
  const { design } = parts;
  const table = BlockTable.of(call, parts.bonds);
  const tensors = table.qindices.map((qindices, index) => {
    const vector = parts.tensors[parts.table.find(qindices)];
    if (vector) return squareOf(design, vector);
    // Two sectors of one charge.
    const like = parts.tensors[parts.table.find([qindices[0], qindices[0]])];
    return design.zeros(table.shapes[index], like.dtype(), like.device());
  });
  return newParts(design, parts, table, tensors, parts.name);
}

/** Of one dtype and shape. ComplexFloat is widened, to stay clear of legacy's slip in that product. */
function timesElementwise<B extends Block<B>>({ Type }: BlockDesign<B>, first: B, second: B): B {
  if (first.dtype() !== Type.ComplexFloat) return first.Mul(second);
  return first.astype(Type.ComplexDouble).Mul(second.astype(Type.ComplexDouble)).astype(Type.ComplexFloat);
}

/** Each element times the factor of its index on `axis`. */
export function scaledAlong<B extends Block<B>>(
  design: BlockDesign<B>,
  tensor: B,
  axis: number,
  factors: B,
): B {
  const shape = tensor.shape();
  const scale = (): B => {
    // The untyped API does not broadcast, so the factors are repeated to the tensor's shape.
    const along = shape.map((length, each) => (each === axis ? length : 1));
    const repeats = shape.map((length, each) => (each === axis ? ':' : new Array<number>(length).fill(0)));
    return timesElementwise(design, tensor.contiguous(), factors.reshape(along).get(repeats).reshape(shape));
  };
  return scoped(design, scale, (result) => [result]);
}
