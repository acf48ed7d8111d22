import type { Design, Tensor } from '../../../api/index.js';

/** Sets up its operands, and returns the work to time with the number of operations in it. */
type Workload = (design: Design) => readonly [operations: number, work: () => unknown];

const side = 96;
const accessed = 12;

function matrix({ arange, Type }: Design, dtype: number = Type.Double, size: number = side): Tensor {
  return arange(0, size * size)
    .astype(dtype)
    .reshape([size, size]);
}

function onMatrix(work: (matrix: Tensor, design: Design) => unknown, size?: number): Workload {
  return (design) => {
    const operand = matrix(design, design.Type.Double, size);
    return [1, () => work(operand, design)];
  };
}

function onElements(visit: (row: Record<number, unknown>, i: number, j: number) => unknown): Workload {
  return (design) => {
    const operand = matrix(design);
    const work = (): void => {
      for (let i = 0; i < accessed; i++)
        for (let j = 0; j < accessed; j++) visit(Reflect.get(operand, i), i, j);
    };
    return [accessed ** 2, work];
  };
}

/** What the benchmark gate times, through the untyped API. */
export const workloads = {
  write: onElements((row, i, j) => {
    row[j] = i - j;
  }),
  read: onElements((row, _, j) => row[j]),
  append: ({ Storage }) => [
    200,
    () => {
      const storage = new Storage(1);
      for (let i = 0; i < 200; i++) storage.append(i);
    },
  ],
  fill: onMatrix((a) => a.fill(0.5)),
  clone: onMatrix((a) => a.clone()),
  contiguous: onMatrix((a) => a.permute([1, 0]).contiguous()),
  slice: onMatrix((a) => a.get(['8:88', '::2'])),
  cast: onMatrix((a, { Type }) => a.astype(Type.Float)),
  add: onMatrix((a) => a.Add(a)),
  sum: onMatrix((a) => a.Sum()),
  matmul: onMatrix((a) => a.Matmul(a), 32),
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof workloads;

export const workloadNames = Object.keys(workloads).filter((name): name is WorkloadName => name in workloads);
