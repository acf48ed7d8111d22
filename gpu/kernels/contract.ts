import { isComplex, isFloat, type NumberType } from '../number-types.js';
import type { Shader } from '../runtime/shader.js';
import { type ContractionShaders, productShaders, sumShaders } from '../wgsl/contract-shaders.js';
import { checkCast, copy, staged, writeThrough } from './copy.js';
import { launch, workOf } from './launch.js';
import { Scratch } from './scratch.js';
import {
  axesOf,
  type Constant,
  checkView,
  product,
  type Source,
  sizeOf,
  type View,
  withAxes,
} from './view.js';

/** Bounds the partial sums held at once. */
const TERMS_PER_BLOCK = 2 ** 22;

/** The most terms that one thread adds. llvmpipe cuts a thread's loops short after 65,535 turns in all. */
const TERMS_PER_THREAD = 256;
/** A sum of floats up to this length is added in order, as on the CPU. */
const SHORT_SUM = 64;
/** A longer one is added in a tree with so many branches, which is about as accurate as a pairwise sum. */
const BRANCHES = 8;

const ONE: Constant = { type: 'u32', value: 1 };

/** A run of results, each of `depth` terms. */
interface Block {
  readonly count: number;
  readonly depth: number;
  /** How many of them one thread adds. */
  readonly chunkTerms: number;
  readonly columns: number;
  readonly firstRead: number;
  readonly firstWritten: number;
}

function shaderFor(shaders: ContractionShaders, type: NumberType): Shader {
  if (!isFloat(type)) return shaders.integer;
  return isComplex(type) ? shaders.complex : shaders.real;
}

function chunkTermsFor(shaders: ContractionShaders, type: NumberType, depth: number): number {
  return shaders === sumShaders && isFloat(type) && depth > SHORT_SUM ? BRANCHES : TERMS_PER_THREAD;
}

/** Long sums are cut into chunks, whose totals are then summed in the same way. */
function contractBlock(
  shaders: ContractionShaders,
  target: View,
  inputs: readonly Source[],
  block: Block,
): void {
  const { count, depth, chunkTerms, columns, firstRead, firstWritten } = block;
  const shader = shaderFor(shaders, target.type);
  const chunks = Math.ceil(depth / chunkTerms);
  const cost = { work: workOf('mul', target.type), terms: Math.min(depth, chunkTerms) };
  if (chunks === 1) {
    launch(shader, count, target, inputs, [depth, columns, chunkTerms, firstRead, firstWritten], cost);
    return;
  }
  using scratch = new Scratch();
  const totals = scratch.view(target.type, [count, chunks]);
  launch(shader, count * chunks, totals, inputs, [depth, columns, chunkTerms, firstRead, 0], cost);
  contractBlock(sumShaders, target, [totals, ONE], {
    count,
    depth: chunks,
    chunkTerms: isFloat(target.type) ? BRANCHES : TERMS_PER_THREAD,
    columns: 1,
    firstRead: 0,
    firstWritten,
  });
}

/** Sums each row of one operand, or the products of each pair of rows of two. */
function contract(call: string, target: View, operands: readonly View[], depth: number): void {
  for (const view of [target, ...operands]) checkView(call, view);
  for (const { type } of operands) checkCast(call, type, target.type);
  if (depth === 0) {
    copy(target, { type: target.type, value: 0 });
    return;
  }
  const [rows, columns = 1] = operands.map((operand) => sizeOf(operand) / depth);
  const results = rows * columns;
  if (sizeOf(target) !== results) {
    throw new RangeError(`gpu.${call}: ${results} results do not fill shape [${target.shape}].`);
  }
  using scratch = new Scratch();
  const [left, right = ONE] = operands.map((operand) => staged(operand, target.type, target, scratch));
  const shaders = operands.length === 1 ? sumShaders : productShaders;
  const blockSize = Math.ceil(TERMS_PER_BLOCK / depth);
  writeThrough(target, target.type, scratch, (result) => {
    for (let first = 0; first < results; first += blockSize) {
      const count = Math.min(blockSize, results - first);
      contractBlock(shaders, result, [left, right], {
        count,
        depth,
        chunkTerms: chunkTermsFor(shaders, target.type, depth),
        columns,
        firstRead: first,
        firstWritten: first,
      });
    }
  });
}

function summedAxesLast(call: string, view: View, summed: readonly number[]): View {
  const axes = axesOf(view);
  const free = axes.filter((_, axis) => !summed.includes(axis));
  if (free.length + summed.length !== axes.length) {
    throw new RangeError(`gpu.${call}: [${summed}] are not distinct axes of shape [${view.shape}].`);
  }
  return withAxes(view, [...free, ...summed.map((axis) => axes[axis])]);
}

function contractAxes(
  call: string,
  target: View,
  [left, right]: readonly [View, View],
  [leftAxes, rightAxes]: readonly [readonly number[], readonly number[]],
): void {
  const operands = [summedAxesLast(call, left, leftAxes), summedAxesLast(call, right, rightAxes)];
  const lengths = leftAxes.map((axis) => left.shape[axis]);
  if (`${lengths}` !== `${rightAxes.map((axis) => right.shape[axis])}`) {
    throw new RangeError(
      `gpu.${call}: axes [${leftAxes}] of shape [${left.shape}] do not match axes [${rightAxes}] of [${right.shape}].`,
    );
  }
  contract(call, target, operands, product(lengths));
}

/** Writes the total of the source, cast to the target's type, to a target of one element. */
export function sum(target: View, source: View): void {
  contract('sum', target, [source], sizeOf(source));
}

/** The operands are cast to the target's type. */
export function matmul(target: View, left: View, right: View): void {
  contractAxes('matmul', target, [left, right], [[1], [0]]);
}

/** As `matmul`, over any axes. The target has the free axes of the left operand, then those of the right. */
export function tensordot(
  target: View,
  left: View,
  right: View,
  leftAxes: readonly number[],
  rightAxes: readonly number[],
): void {
  contractAxes('tensordot', target, [left, right], [leftAxes, rightAxes]);
}
