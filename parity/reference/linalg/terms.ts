// The factors of an equation between a step's variables. They say enough to be written out in another language.
import { adjoint, diagonal, type Matrix } from './matrices.js';
import { diagonalOf, elementsOf, matrixOf, type Operand, type View } from './views.js';

/** A variable of the step, under its name in the program. */
export type Named = readonly [name: string, operand: Operand];

export interface Term {
  readonly name: string;
  readonly matrix: Matrix;
  /** How the variable is read: with so many axes as rows, as a diagonal, or as one column. */
  readonly as: number | 'diagonal' | 'column';
  /** Its labels are first put in this order. */
  readonly labels?: readonly string[];
  /** Only its lower triangle counts. */
  readonly mirrored?: boolean;
  readonly adjoint?: boolean;
}

export function termOf([name, operand]: Named, as: Term['as']): Term {
  if (as === 'diagonal') return { name, as, matrix: diagonal(diagonalOf(operand)) };
  return { name, as, matrix: as === 'column' ? elementsOf(operand).map((z) => [z]) : matrixOf(operand, as) };
}

export const inputTerm = (name: string, { matrix, rowrank }: View): Term => ({ name, matrix, as: rowrank });

export const dagger = (term: Term): Term => ({
  ...term,
  matrix: adjoint(term.matrix),
  adjoint: !term.adjoint,
});

/** As in `b† b`. */
export const productName = (terms: readonly Term[]): string =>
  terms.map((term) => `${term.name}${term.adjoint ? '†' : ''}`).join(' ');
