// Hard matrices, and the arithmetic to check results with. None of it comes from lapack/.
export function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
}

export function matrixOf(rows, columns, complex, element) {
  const data = new Float64Array(rows * columns * (complex ? 2 : 1));
  for (let at = 0; at < rows * columns; at++) {
    const [re, im = 0] = [element(Math.floor(at / columns), at % columns)].flat();
    data.set(complex ? [re, im] : [re], complex ? 2 * at : at);
  }
  return { rows, columns, complex, data };
}

const re = (m, i, j) => m.data[(i * m.columns + j) * (m.complex ? 2 : 1)];
const im = (m, i, j) => (m.complex ? m.data[(i * m.columns + j) * 2 + 1] : 0);
export const at = (m, i, j) => [re(m, i, j), im(m, i, j)];

export const times = (...factors) =>
  factors.reduce((a, b) =>
    matrixOf(a.rows, b.columns, a.complex || b.complex, (i, j) => {
      let [x, y] = [0, 0];
      for (let k = 0; k < a.columns; k++) {
        x += re(a, i, k) * re(b, k, j) - im(a, i, k) * im(b, k, j);
        y += re(a, i, k) * im(b, k, j) + im(a, i, k) * re(b, k, j);
      }
      return [x, y];
    }),
  );
export const dagger = (m) => matrixOf(m.columns, m.rows, m.complex, (i, j) => [re(m, j, i), -im(m, j, i)]);
export const diagonal = (values, rows = values.length, columns = rows) =>
  matrixOf(rows, columns, false, (i, j) => (i === j ? values[i] : 0));
export const unit = (size) => diagonal(Array(size).fill(1));
export const scaled = (m, factor) => ({ ...m, data: m.data.map((x) => x * factor) });
export const norm = (m) => m.data.reduce((sum, x) => Math.hypot(sum, x), 0);
export const distance = (a, b) =>
  norm(matrixOf(a.rows, a.columns, true, (i, j) => [re(a, i, j) - re(b, i, j), im(a, i, j) - im(b, i, j)]));

/** A product of three reflections. */
export function unitary(size, complex, random) {
  const reflection = () => {
    const v = matrixOf(size, 1, complex, () => [random(), random()]);
    const outer = scaled(times(v, dagger(v)), 2 / norm(v) ** 2);
    return matrixOf(size, size, complex, (i, j) => [Number(i === j) - re(outer, i, j), -im(outer, i, j)]);
  };
  return times(reflection(), reflection(), reflection());
}

/** Singular values, by their place among so many. */
export const spectra = {
  even: (k, n) => 1 - k / (n + 1),
  'rank-deficient': (k, n) => (k < n / 3 ? 1 + k : 0),
  graded: (k, n) => 1e-18 ** (k / n),
  clustered: (k) => 1 + (k % 2) + k * 1e-15,
  tied: () => 1,
  zero: () => 0,
};

/** Elements, by row and column. */
export const patterns = {
  random: (random) => () => [random(), random()],
  ones: () => () => [1, 1],
  'graded rows': (random) => (i) => [random() * 1e-12 ** i, random() * 1e-12 ** i],
  'growing along the diagonal': (random, n) => (i, j) => random() * 1e-5 ** (2 * n - i - j),
  'zero diagonal': () => (i, j) => Number(Math.abs(i - j) === 1),
  'shifted identity': () => (i, j) => Number(j === i + 1),
  Wilkinson: (_, n) => (i, j) => (i === j ? Math.abs(i - n / 2) : Number(Math.abs(i - j) === 1)),
  Hilbert: () => (i, j) => 1 / (i + j + 1),
  sparse: (random) => () => (random() > 0.7 ? [Math.sign(random()), 0] : 0),
};
