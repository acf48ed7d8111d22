// The same calls for both designs, through the API that they share.

import type { Design, Tensor } from '../../api/index.js';
import { dmrg } from '../../examples/heisenberg/dmrg.js';
import type { Form } from '../../examples/heisenberg/model.js';
import { linalgOver } from '../../linalg/index.js';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { DMRG } from '../cases/algorithms.js';
import { bytesOf, type Dense } from '../cases/dense.js';
import { SECTORS } from '../cases/variants.js';
import type { UntypedDesign } from './design.js';
import { exerciseDesign } from './exercise.js';
import { type Contents, type Job, type Outcome, type Subject, stacked } from './subject.js';

export const load = (design: Design, { dtype, shape, lanes }: Dense): Tensor =>
  design.Tensor.Fromfile(bytesOf(lanes), design.Type[dtype]).reshape(shape);

/** Runs `work`, in a scope that lasts until its result is released if the design uses them. */
export function outcomeOf<Made>(
  design: UntypedDesign,
  work: () => Made,
  read: (made: Made) => Contents,
): Outcome {
  const scope = design.usesScopes ? new design.Scope() : undefined;
  const made = work();
  return { read: () => read(made), release: () => scope?.[Symbol.dispose]() };
}

export function tensorOutcome(design: UntypedDesign, work: () => Tensor): Outcome {
  return outcomeOf(design, work, (tensor) => ({
    shape: tensor.shape(),
    lanes: design.memoryOf(tensor.to(design.Device.cpu).contiguous()),
  }));
}

function fill(design: UntypedDesign, n: number): Tensor {
  const A = design.matrix(n, design.Type.Double);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) A[i][j] = i - j;
  return A;
}

function append(design: Design, count: number): Tensor {
  const storage = new design.Storage(0);
  for (let i = 0; i < count; i++) storage.append(i + 0.5);
  return design.Tensor.from_storage(storage);
}

function addRepeatedly(a: Tensor, b: Tensor, count: number): Tensor {
  let sum = a;
  for (let i = 0; i < count; i++) sum = sum.Add(b);
  return sum;
}

function blockContraction(design: UntypedDesign): Job {
  return (operands, n) => {
    const charges = Array.from({ length: SECTORS }, (_, charge) => charge);
    const sectors = {
      qnums: charges.map((charge) => [charge]),
      degs: charges.map(() => n),
      syms: [Symmetry.U1()],
    };
    const bonds = [new Bond(sectors, 'IN'), new Bond(sectors, 'OUT')];
    const [a, b] = [
      ['i', 'k'],
      ['k', 'j'],
    ].map((labels, side) => {
      const tensor = uniTensorsOver<Tensor>(design).zeros(bonds, labels);
      for (const q of charges) tensor.put_block(load(design, operands[side * SECTORS + q]), [q, q]);
      return tensor;
    });
    return () =>
      outcomeOf(
        design,
        () => a.contract(b),
        (product) =>
          stacked(
            charges.map((q) => design.memoryOf(product.get_block_([q, q]).contiguous())),
            n,
          ),
      );
  };
}

function singularValueDecomposition(design: UntypedDesign): Job {
  const { Diag, Svd } = linalgOver<Tensor>(design);
  return ([operand], n) => {
    const matrix = load(design, operand);
    const read = ([S, U, vT]: Tensor[]): Contents => {
      const parts = [S, U.Matmul(Diag(S)).Matmul(vT)].map((tensor) => tensor.Tofile());
      return { shape: [n + 1, n], lanes: Buffer.concat(parts) };
    };
    return () => outcomeOf(design, () => Svd(matrix), read);
  };
}

function groundState(design: Design, form: Form): Job {
  return (_, sites) => () => {
    const energy = dmrg<Tensor>(design, { ...DMRG, form, sites });
    return { read: () => ({ shape: [1], lanes: Float64Array.of(energy) }) };
  };
}

export function untypedSubject(design: UntypedDesign): Subject {
  const job =
    (work: (tensors: readonly Tensor[], size: number, call: number) => Tensor): Job =>
    (operands, size) => {
      const tensors = operands.map((operand) => load(design, operand));
      let calls = 0;
      return () => tensorOutcome(design, () => work(tensors, size, ++calls));
    };
  const add = job(([a, b]) => a.Add(b));
  const transpose = job(([a]) => a.permute([1, 0]).contiguous());
  const matmul = job(([a, b]) => a.Matmul(b));
  return {
    exercise: () => exerciseDesign(design),
    jobs: {
      fill: job((_, n) => fill(design, n)),
      add,
      'add-in-place': job(([a, b]) => a.Add_(b)),
      'add-permuted': job(([a, b]) => a.Add(b.permute([1, 0]))),
      transpose,
      permute4: job(([a]) => a.permute([3, 1, 0, 2]).contiguous()),
      slice: job(([a]) => a.get(['::2', '::2'])),
      astype: job(([a]) => a.astype(design.Type.Float)),
      'fill-constant': job(([a], _, call) => {
        a.fill(call + 0.1);
        return a;
      }),
      sum: job(([a]) => a.Sum()),
      append: job((_, count) => append(design, count)),
      matmul,
      'add-complex': add,
      'add-int64': add,
      'transpose-complex': transpose,
      'transpose-int64': transpose,
      'matmul-complex': matmul,
      small: job(([a, b], count) => addRepeatedly(a, b, count)),
      'block-contract': blockContraction(design),
      svd: singularValueDecomposition(design),
      'dmrg-dense': groundState(design, 'dense'),
      'dmrg-u1': groundState(design, 'u1'),
    },
  };
}
