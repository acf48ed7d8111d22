// Cytnx's .cytnx format. All numbers are little-endian.
//
//   UniTensor  mark, [version], kind, three flag bytes, rowrank, name, labels, bonds, and then one Tensor if it is
//              dense, or else the number of blocks, each block's sectors, and a Tensor for each block
//   Bond       mark, whether it has sectors, their number or else its dimension, direction, number of symmetries,
//              charges, degeneracies, symmetries
//   Symmetry   mark, kind, n
//   Tensor     as a .cytn file
import type { BondType } from '../bond.js';

/** The u32 that each part opens with. The newest Cytnx adds 1 to the first two, and then gives a version. */
export const marks = { unitensor: 555, tensor: 888, storage: 999, bond: 666, symmetry: 777 } as const;

export const kinds = { dense: 0, sparse: 1, block: 2, fermionic: 3 } as const;

export const symmetryKinds = { U1: -1, Zn: 0, fermionParity: -2, fermionNumber: -3 } as const;

/** By their number in a file, plus 1. */
export const directions: readonly BondType[] = ['IN', 'REG', 'OUT'];

/** The bytes of an element by its dtype's id. Id 0 is Void. */
export const elementBytes: readonly number[] = [0, 16, 8, 8, 4, 8, 8, 4, 4, 2, 2, 1];

/** The most bytes in a name or a label. */
export const LONGEST_TEXT = 2 ** 20;
