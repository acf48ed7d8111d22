import { lowestState, normalize } from '../lapack/lanczos.js';
import { asComplex } from '../lapack/matrix.js';
import { checkCount } from '../support/arguments.js';
import type { Block } from '../unitensor/block.js';
import { fromFlat, toFlat } from '../unitensor/flat.js';
import { sameItems, show } from '../unitensor/lists.js';
import { uniTensorsOver } from '../unitensor/makers.js';
import { scoped } from '../unitensor/parts.js';
import { partsOf, UniTensor } from '../unitensor/unitensor.js';
import { type Call, checkBound, checkFlags, checkTensor, checkWhole, refusal } from './checks.js';
import type { Operand } from './form.js';
import { elementsOf, type Kind, kindOf, realKind, vectorOf } from './host.js';

/** A linear, Hermitian function, or as in Cytnx an object that has one as its `matvec`. */
export type LinearOperator<State> = ((state: State) => State) | { matvec(state: State): State };

type ByValue = [
  method: 'Gnd' | 'ER',
  CvgCrit?: number,
  Maxiter?: number,
  k?: 1,
  is_V?: boolean,
  is_row?: boolean,
  max_krydim?: number,
  verbose?: boolean,
];
type ByResidual = [
  which?: 'SA',
  Maxiter?: number,
  CvgCrit?: number,
  k?: 1,
  is_V?: boolean,
  ncv?: number,
  verbose?: boolean,
];
export type LanczosOptions = ByValue | ByResidual;

const MAXITER = 10_000;
const MOST_VECTORS = 100;
const SINGLE_EPSILON = 2 ** -23;

const isByValue = (options: LanczosOptions): options is ByValue =>
  options[0] === 'Gnd' || options[0] === 'ER';

/** Cytnx has two forms of this call, with their arguments in different orders. */
function inOneOrder<T>(call: Call<T>, options: LanczosOptions): ByValue {
  if (isByValue(options)) return options;
  const [which = 'SA', Maxiter, CvgCrit = 0, k, is_V, ncv, verbose] = options;
  if (which !== 'SA')
    throw refusal(call, `finds the lowest state, by 'Gnd', 'ER' or 'SA', but got ${show(which)}.`);
  checkCount(call.name, 9, [null, null, ...options]);
  return ['Gnd', CvgCrit, Maxiter, k, is_V, false, ncv, verbose];
}

/** The states that look like the starting one, as flat tensors. */
interface Space<T extends Block<T>> {
  flatten(state: Operand<T>): T;
  state(flat: T): Operand<T>;
  number(flat: T): Operand<T>;
}

function spaceOf<T extends Block<T>>(call: Call<T>, start: Operand<T>): Space<T> {
  const { name, design } = call;
  if (start instanceof UniTensor) {
    const like = partsOf(name, start);
    return {
      flatten(state) {
        if (!(state instanceof UniTensor))
          throw new TypeError(`${name}: the function must return a UniTensor, as it was given.`);
        return checkTensor(call, toFlat(partsOf(name, state), like, name), 'a UniTensor');
      },
      state: (flat) => new UniTensor(fromFlat(like, flat)),
      number: (flat) => uniTensorsOver(design).from_tensor(flat, undefined, 0),
    };
  }
  const shape = checkTensor(call, start, 'a Tensor or a UniTensor to start from,').shape();
  return {
    flatten(state) {
      const tensor = checkTensor(call, state, 'the function to return a Tensor');
      if (sameItems(tensor.shape(), shape)) return tensor;
      throw refusal(
        call,
        `the function was given shape ${show(shape)}, but returned ${show(tensor.shape())}.`,
      );
    },
    state: (flat) => flat.reshape(shape),
    number: (flat) => flat,
  };
}

const widened = (data: Float64Array): Float64Array =>
  asComplex({ rows: data.length, columns: 1, complex: false, data }).data;

export function Lanczos<T extends Block<T>>(
  call: Call<T>,
  Hop: LinearOperator<Operand<T>>,
  Tin: Operand<T>,
  ...options: LanczosOptions
): Operand<T>[] {
  const [
    ,
    CvgCrit = 1e-14,
    Maxiter = MAXITER,
    k = 1,
    is_V = true,
    is_row = false,
    krydim = 0,
    verbose = false,
  ] = inOneOrder(call, options);
  if (typeof Hop !== 'function' && typeof Hop?.matvec !== 'function')
    throw new TypeError(
      `${call.name}: needs a function, or an object with a method matvec, but got ${show(Hop)}.`,
    );
  if (k !== 1) throw refusal(call, `finds only the lowest state, so k must be 1, but got ${show(k)}.`);
  checkBound(call, 'CvgCrit', CvgCrit);
  checkWhole(call, 'Maxiter', Maxiter, 1);
  if (krydim !== 0) checkWhole(call, 'the number of Krylov vectors', krydim, 2);
  checkFlags(call, { is_V, is_row, verbose });

  const space = spaceOf(call, Tin);
  const flat = space.flatten(Tin);
  const start = elementsOf(call, flat, 'the starting state');
  if (normalize(start) === 0) throw refusal(call, 'the starting state is zero.');
  const act = (kind: Kind, vector: Float64Array): { kind: Kind; elements: Float64Array } =>
    scoped(
      call.design,
      () => {
        const state = space.state(vectorOf(call, kind, vector));
        const image = space.flatten(typeof Hop === 'function' ? Hop(state) : Hop.matvec(state));
        return { kind: kindOf(call, image), elements: elementsOf(call, image, "the function's result") };
      },
      () => [],
    );

  // The first product shows which dtype the operator needs.
  const given = kindOf(call, flat);
  const first = act(given, start);
  const kind = {
    ...given,
    complex: given.complex || first.kind.complex,
    single: given.single && first.kind.single,
  };
  const fit = (from: Kind, elements: Float64Array): Float64Array => {
    if (from.complex && !kind.complex)
      throw refusal(call, 'the function returned a real state, and later a complex one.');
    return from.complex === kind.complex ? elements : widened(elements);
  };
  const origin = fit(given, start);
  const { value, vector } = lowestState(
    (vector) => {
      const image = vector === origin && given.single === kind.single ? first : act(kind, vector);
      return fit(image.kind, image.elements);
    },
    origin,
    {
      watch: isByValue(options) ? 'value' : 'residual',
      tolerance: CvgCrit,
      epsilon: kind.single || first.kind.single ? SINGLE_EPSILON : Number.EPSILON,
      mostProducts: Maxiter,
      mostVectors: Math.min(krydim || MOST_VECTORS, 10 * MOST_VECTORS),
      onStep: verbose ? (step, value) => console.log(`Lanczos step ${step}: ${value}`) : undefined,
    },
  );
  const e = space.number(vectorOf(call, realKind(kind), Float64Array.of(value)));
  return is_V ? [e, space.state(vectorOf(call, kind, vector))] : [e];
}
