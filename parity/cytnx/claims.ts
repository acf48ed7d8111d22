// A property as a line of Python. It holds for every right answer, whatever signs and bases a build chooses.
import type { Complex } from '../../api/index.js';
import type { Flaw } from '../reference/linalg/flaws.js';
import type { Term } from '../reference/linalg/terms.js';
import { list, literal, value, variable } from './literals.js';

const mostListed = 12;

const number = ({ re, im }: Complex): string =>
  im === 0 ? value('Double', re) : value('ComplexDouble', [re, im]);

function matrixCode({ name, as, labels, mirrored, adjoint }: Term): string {
  const x = `${variable(name)}${labels ? `.permute(${literal(labels)})` : ''}`;
  const read =
    as === 'diagonal'
      ? `numpy.diag(stored(${x}))`
      : as === 'column'
        ? `numpy.c_[stored(${x})]`
        : `matrix(${x}, ${as})`;
  return `${mirrored ? `hermitian(${read})` : read}${adjoint ? '.conj().T' : ''}`;
}

const productCode = (terms: readonly Term[]): string => terms.map(matrixCode).join(' @ ');

/** None where the flaw cannot be put in a line. */
export function claimLines({ claim, within = 0 }: Flaw): string[] {
  // A little less, since rounding up could let the faulty build through.
  const tolerance = `within=${Number((0.9 * within).toPrecision(2))}`;
  const equal = (seen: string, right: string): string =>
    `expect(${seen}.tolist(), ${right}.tolist(), ${tolerance})`;
  switch (claim?.is) {
    case undefined:
      return [];
    case 'size':
      return [`expect(list(${matrixCode(claim.term)}.shape), ${literal(claim.right)})`];
    case 'element':
      return [
        `expect(${matrixCode(claim.term)}${literal(claim.at)}.item(), ${number(claim.right)}, ${tolerance})`,
      ];
    case 'triangular':
      return [`upper = ${matrixCode(claim.term)}`, 'expect(bool(numpy.tril(upper, -1).any()), False)'];
    case 'orthonormal':
      return [
        `columns = ${matrixCode(claim.term)}`,
        equal('(columns.conj().T @ columns)', 'numpy.eye(columns.shape[1])'),
      ];
    case 'product': {
      const scale = claim.scale === 1 ? '' : `${value('Double', claim.scale)} * `;
      return [
        `left = ${productCode(claim.left)}`,
        `right = ${scale}${productCode(claim.right)}`,
        equal('left', 'right'),
      ];
    }
    case 'values': {
      const { name, right, at } = claim;
      const seen = `stored(${variable(name)})`;
      return right.length <= mostListed
        ? [`expect(${seen}, ${list(right.map(number))}, ${tolerance})`]
        : [
            `expect(len(${seen}), ${right.length})`,
            `expect(${seen}[${at}], ${number(right[at])}, ${tolerance})`,
          ];
    }
  }
}
