import { builtinDtypes, Double, type Dtype, TypedTensor } from '../../modern/index.js';
import { subject as untyped } from './modern.js';
import { EXERCISE_REPEATS, EXERCISE_SIDE, type Subject } from './subject.js';

type Matrix = TypedTensor<typeof Double>;

function fillByElement(n: number): Matrix {
  const A = TypedTensor.zeros(Double, [n, n]);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) A.set(i, j, i - j);
  return A;
}

function fillByRow(n: number): Matrix {
  const A = TypedTensor.zeros(Double, [n, n]);
  for (let i = 0; i < n; i++) {
    const row = A.data(i);
    for (let j = 0; j < n; j++) row[j] = i - j;
  }
  return A;
}

function exerciseAccess(dtype: Dtype): void {
  const a = TypedTensor.ones(dtype, [EXERCISE_SIDE, EXERCISE_SIDE]);
  for (let i = 0; i < EXERCISE_SIDE; i++) {
    a.data(i);
    for (let j = 0; j < EXERCISE_SIDE; j++) a.set(i, j, a.get(j, i));
  }
}

function typedSubject(fill: (n: number) => Matrix): Subject {
  return {
    exercise() {
      untyped.exercise?.();
      for (let repeat = 0; repeat < EXERCISE_REPEATS; repeat++) builtinDtypes.forEach(exerciseAccess);
    },
    jobs: {
      fill: (_, n) => () => {
        const A = fill(n);
        return { read: () => ({ shape: A.shape, lanes: A.data() }) };
      },
    },
  };
}

export const byElement = typedSubject(fillByElement);
export const byRow = typedSubject(fillByRow);
