import { builtinDtypes, Double, type Dtype, TypedTensor } from '../../modern/index.js';
import type { Placement } from '../../modern/typed/operands.js';
import type { UntypedDesign } from './design.js';
import { exerciseDesign } from './exercise.js';
import { design as plain } from './modern.js';
import { EXERCISE_REPEATS, EXERCISE_SIDE, type Subject } from './subject.js';
import { outcomeOf } from './untyped.js';

type Matrix = TypedTensor<typeof Double>;

function fillByElement(n: number, place?: Placement): Matrix {
  const A = TypedTensor.zeros(Double, [n, n], place);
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

function exerciseAccess(dtype: Dtype, place?: Placement): void {
  const a = TypedTensor.ones(dtype, [EXERCISE_SIDE, EXERCISE_SIDE], place);
  for (let i = 0; i < EXERCISE_SIDE; i++) {
    // An arena lends out no arrays.
    if (place === undefined) a.data(i);
    for (let j = 0; j < EXERCISE_SIDE; j++) a.set(i, j, a.get(j, i));
  }
}

function typedSubject(fill: typeof fillByElement, design: UntypedDesign, place?: Placement): Subject {
  return {
    exercise() {
      exerciseDesign(design);
      for (let repeat = 0; repeat < EXERCISE_REPEATS; repeat++)
        for (const dtype of builtinDtypes) exerciseAccess(dtype, place);
    },
    jobs: {
      fill: (_, n) => () =>
        outcomeOf(
          design,
          () => fill(n, place),
          (A) => ({ shape: A.shape, lanes: design.memoryOf(A.untyped()) }),
        ),
    },
  };
}

export const byElementIn = (design: UntypedDesign, place?: Placement): Subject =>
  typedSubject(fillByElement, design, place);

export const byElement = byElementIn(plain);
export const byRow = typedSubject(fillByRow, plain);
