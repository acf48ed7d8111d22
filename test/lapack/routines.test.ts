import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { determinant, eigenvalues, eigh, inverse, qr, singularValues, svd } from '../../lapack/index.js';
import { diagonalizeBidiagonal, diagonalizeTridiagonal } from '../../lapack/own/bands.js';
import { ownRoutines } from '../../lapack/own/routines.js';
import { systemRoutines } from '../../lapack/system/find.js';
import { UsageError } from '../../support/usage-error.js';
import { needs } from '../needs.js';
import {
  at,
  dagger,
  diagonal,
  distance,
  matrixOf,
  norm,
  patterns,
  randomFrom,
  scaled,
  spectra,
  times,
  unit,
  unitary,
} from './matrices.js';

const SHAPES = [
  [1, 1],
  [1, 4],
  [5, 1],
  [2, 2],
  [3, 3],
  [7, 4],
  [6, 13],
  [30, 30],
];

/** LAPACK's own standard. */
const expectSmall = (residual, size, scale, name) =>
  expect(residual, name).toBeLessThanOrEqual(50 * size * Number.EPSILON * scale);
const expectOrthonormal = (columns, name) =>
  expectSmall(distance(times(dagger(columns), columns), unit(columns.columns)), columns.rows, 1, name);

function hardMatrices(complex, shapes = SHAPES) {
  const random = randomFrom(1);
  return shapes.flatMap(([rows, columns]) => {
    const size = Math.min(rows, columns);
    const [left, right] = [rows, columns].map((side) => unitary(side, complex, random));
    const made = Object.entries(spectra).map(([name, spectrum]) => {
      const values = Array.from({ length: size }, (_, k) => spectrum(k, size));
      return [name, times(left, diagonal(values, rows, columns), right), values];
    });
    for (const [name, pattern] of Object.entries(patterns))
      made.push([name, matrixOf(rows, columns, complex, pattern(random, Math.max(rows, columns)))]);
    for (const factor of [1e300, 1e-290]) made.push([`times ${factor}`, scaled(made[0][1], factor)]);
    return made.map(([name, matrix, values]) => ({ name: `${name}, ${rows} x ${columns}`, matrix, values }));
  });
}

function system() {
  const routines = systemRoutines();
  if (!routines) throw new UsageError("The system's LAPACK was not found.");
  return routines;
}

describe.each([
  ['our own', () => ownRoutines],
  ["the system's", system],
])('%s routines', (_, routines) => {
  needs(routines);

  describe.each([
    ['real', false],
    ['complex', true],
  ])('on %s matrices', (_, complex) => {
    const matrices = hardMatrices(complex);
    const squares = matrices.filter(({ matrix }) => matrix.rows === matrix.columns);

    test('an SVD rebuilds its input from orthonormal factors and descending values', () => {
      for (const { name, matrix, values: known } of matrices) {
        const [before, size] = [matrix.data.slice(), Math.max(matrix.rows, matrix.columns)];
        const { values, u, vT } = svd(routines(), matrix);
        expect(matrix.data).toEqual(before);
        expectSmall(distance(times(u, diagonal(values), vT), matrix), size, norm(matrix), name);
        expectOrthonormal(u, name);
        expectOrthonormal(dagger(vT), name);
        expect(values, name).toEqual(values.map(Math.abs).sort().reverse());
        for (const other of [singularValues(routines(), matrix), known?.toSorted((a, b) => b - a) ?? values])
          expectSmall(distance(diagonal(other), diagonal(values)), size, norm(matrix), name);
      }
    });

    test('a QR rebuilds its input from an orthonormal and a triangular factor', () => {
      for (const { name, matrix } of matrices) {
        const { q, r } = qr(routines(), matrix);
        expectSmall(distance(times(q, r), matrix), matrix.rows, norm(matrix), name);
        expectOrthonormal(q, name);
        expect(norm(matrixOf(r.rows, r.columns, complex, (i, j) => (i > j ? at(r, i, j) : 0))), name).toBe(0);
      }
    });

    test('eigenvectors rebuild the Hermitian matrix that the lower triangle stands for', () => {
      const repeated = squares.map(({ name, matrix, values = [] }) => {
        const basis = unitary(matrix.rows, complex, randomFrom(2));
        return { name, matrix: values.length ? times(basis, diagonal(values), dagger(basis)) : matrix };
      });
      for (const { name, matrix } of repeated) {
        const [size, mirror] = [matrix.rows, dagger(matrix)];
        const hermitian = matrixOf(size, size, complex, (i, j) =>
          i === j ? at(matrix, i, i)[0] : at(i > j ? matrix : mirror, i, j),
        );
        const { values, vectors } = eigh(routines(), matrix);
        expectSmall(
          distance(times(vectors, diagonal(values), dagger(vectors)), hermitian),
          size,
          norm(hermitian),
          name,
        );
        expectOrthonormal(vectors, name);
        expect([...values], name).toEqual([...values].sort((a, b) => a - b));
        expectSmall(
          distance(diagonal(eigenvalues(routines(), matrix)), diagonal(values)),
          size,
          norm(hermitian),
          name,
        );
      }
    });

    test('an inverse undoes its matrix from both sides, and a singular matrix is refused', () => {
      for (const { name, matrix } of squares) {
        if (/^(rank-deficient|ones|shifted identity), [^1]|^zero,/.test(name))
          expect(() => inverse(routines(), matrix), name).toThrow(/singular/);
        if (!/^(even|clustered|tied|random|times)/.test(name)) continue;
        const inverted = inverse(routines(), matrix);
        for (const product of [times(matrix, inverted), times(inverted, matrix)])
          expectSmall(distance(product, unit(matrix.rows)), matrix.rows, norm(matrix) * norm(inverted), name);
      }
    });

    test('a determinant has the right size and phase', () => {
      for (const size of [1, 2, 3, 8]) {
        const basis = unitary(size, complex, randomFrom(size));
        const factors = matrixOf(size, size, complex, (i, j) => (i === j ? [i + 1, 1] : 0));
        let [re, im] = [-1, 0]; // of three reflections
        for (let k = 1; k <= size; k++) [re, im] = complex ? [re * k - im, re + im * k] : [re * k, 0];
        const found = determinant(routines(), times(basis, factors));
        expectSmall(Math.hypot(found.re - re, found.im - im), size, Math.hypot(re, im), `size ${size}`);
      }
    });

    test('a product is right on sides that are no multiple of four', () => {
      const random = randomFrom(3);
      const [left, right] = [
        [5, 7],
        [7, 3],
      ].map(([m, n]) => matrixOf(m, n, complex, patterns.random(random)));
      expectSmall(distance(routines().multiply(left, right), times(left, right)), 7, 1, 'product');
    });
  });

  test('units alone make no matrix singular, and no determinant overflow', () => {
    const wide = diagonal([2 ** 1000, 2 ** 1000, 2 ** -1000, 2 ** -999]);
    expect(distance(inverse(routines(), wide), diagonal([2 ** -1000, 2 ** -1000, 2 ** 1000, 2 ** 999]))).toBe(
      0,
    );
    expect(determinant(routines(), wide).re).toBe(2);
    expect(() =>
      inverse(
        routines(),
        matrixOf(3, 3, false, (i, j) => 3 * i + j + 1),
      ),
    ).toThrow(/singular/);
  });

  test('subnormal elements keep their singular values', () => {
    expect([...svd(routines(), diagonal([5e-324, -1e-310])).values]).toEqual([1e-310, 5e-324]);
  });

  test('reflections have the signs and scales that LAPACK defines', () => {
    const { r, tau } = qr(
      routines(),
      matrixOf(2, 1, false, (i) => 3 + i),
    );
    expect([r.data[0], tau[0]]).toEqual([-5, expect.closeTo(1.6, 14)]);
  });
});

test('an iteration that cannot converge ends with an error', () => {
  const band = () => ({ diagonal: Float64Array.of(1, 2, 3), beside: Float64Array.of(Number.NaN, 1) });
  expect(() => diagonalizeTridiagonal(band())).toThrow('the eigenvalues did not converge');
  expect(() => diagonalizeBidiagonal(band())).toThrow('the singular values did not converge');
});

describe('TENSORSHIFT_LAPACK', () => {
  const nameUnder = (setting) =>
    execFileSync(
      process.execPath,
      [
        '--input-type=module',
        '-e',
        `import { matrixRoutines } from './dist/lapack/index.js'; try { console.log(matrixRoutines().name) } catch (error) { console.log(error.message) }`,
      ],
      { env: { ...process.env, TENSORSHIFT_LAPACK: setting }, encoding: 'utf8' },
    );

  test('none gives our own routines', () => expect(nameUnder('none')).toContain("tensorshift's own"));
  test('a library that cannot be used is an error, and no reason to take another', () =>
    expect(nameUnder('./no-such-library.so')).toMatch(
      /^TENSORSHIFT_LAPACK is ".\/no-such-library.so", which could not be used/,
    ));
});
