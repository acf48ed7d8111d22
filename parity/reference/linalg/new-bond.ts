import type { Complex } from '../../../api/index.js';
import type { DtypeName } from '../../program/dtypes.js';
import { type BondSpec, isSymmetric, turned } from '../bonds.js';
import { ModelUniTensor } from '../unitensor.js';
import { upTo } from '../variables.js';
import { adjoint, type Matrix, real, tabulate } from './matrices.js';
import { legsOf, type Operand, resultOf, tensorOf, type View } from './views.js';

/** The bond between two factors, with so many indices in each sector of the view. */
export class NewBond {
  private readonly bond: BondSpec;
  /** For each of its indices. */
  private readonly places: { sector: number; index: number }[];

  constructor(
    private readonly view: View,
    counts: readonly number[],
  ) {
    const [first] = view.bonds;
    const type = first.type === 'REG' ? 'REG' : 'OUT';
    const qnums = view.sectors.map(({ charges }) => charges).filter((_, sector) => counts[sector] > 0);
    const degs = counts.filter((count) => count > 0);
    this.bond = isSymmetric(first) ? { type, qnums, degs, syms: first.syms } : { type, dim: counts[0] };
    this.places = counts.flatMap((count, sector) => upTo(count).map((index) => ({ sector, index })));
  }

  /** The first columns of each sector's factor, side by side, with each row in its place among `side`. */
  private joined(factors: readonly Matrix[], side: 'rows' | 'columns'): Matrix {
    const { matrix, sectors } = this.view;
    return tabulate(side === 'rows' ? matrix.length : matrix[0].length, this.places.length, (i, k) => {
      const { sector, index } = this.places[k];
      return factors[sector][sectors[sector][side].indexOf(i)]?.[index] ?? real(0);
    });
  }

  left(factors: readonly Matrix[], label: string): Operand {
    const { bonds, labels, rowrank } = legsOf(this.view);
    const legs = {
      bonds: [...bonds.slice(0, rowrank), this.bond],
      labels: [...labels.slice(0, rowrank), label],
      rowrank,
    };
    return resultOf(this.view, this.view.dtype, legs, this.joined(factors, 'rows'));
  }

  /** Takes the adjoint of each factor. */
  right(adjoints: readonly Matrix[], label: string): Operand {
    const { bonds, labels, rowrank } = legsOf(this.view);
    const legs = {
      bonds: [turned(this.bond), ...bonds.slice(rowrank)],
      labels: [label, ...labels.slice(rowrank)],
      rowrank: 1,
    };
    return resultOf(this.view, this.view.dtype, legs, adjoint(this.joined(adjoints, 'columns')));
  }

  /** A Tensor gets the vector alone. */
  diagonal(dtype: DtypeName, values: readonly (readonly Complex[])[], labels: readonly string[]): Operand {
    const vectors = values
      .filter(({ length }) => length > 0)
      .map((list) => tensorOf(dtype, [list.length], list));
    if (this.view.operand.kind === 'Tensor') return vectors[0];
    const blocks = vectors.map((tensor, sector) => ({ qindices: [sector, sector], tensor }));
    return new ModelUniTensor([turned(this.bond), this.bond], labels, 1, blocks, true);
  }
}
