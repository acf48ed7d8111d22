import { probe } from '../../profiler/hooks.js';
import { call, nameOr, refusal } from '../core/call.js';
import { checkAxes, sameList } from '../core/checks.js';
import { caster, checkCast } from '../dtype/cast.js';
import { Constant } from '../dtype/constant.js';
import type { Dtype } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import { deviceName } from '../storage/devices.js';
import { allocate, allocateResult } from '../tensor/allocate.js';
import { type Input, kernelsFor } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { checkFitsMemory } from '../tensor/usable.js';
import { broadcastShapes, checkBroadcast, isSingle } from './broadcast.js';
import { copyLoop } from './copy-loop.js';
import { editOnHost, hostView } from './host-view.js';
import type { InnerLoop, Tiered } from './loops.js';
import { copying, overwrite } from './overwrite.js';
import { reducedStrides, walk } from './walk.js';

export function checkSameDevice(first: TensorBase, second: TensorBase): void {
  if (first.device === second.device) return;
  const where = `${deviceName(first.device)} and ${deviceName(second.device)}`;
  throw refusal(`the tensors are on different devices, ${where}. Move one with .to(${first.device}).`);
}

export { copyLoop };

/** Whether writing `out` element by element could change what is later read from `input`. */
function overlaps(out: TensorBase, input: TensorBase): boolean {
  if (out.memory !== input.memory) return false;
  const [a, b] = [out.layout, input.layout];
  const sameView = a.offset === b.offset && sameList(a.shape, b.shape) && sameList(a.strides, b.strides);
  return !sameView && a.start < b.end && b.start < a.end;
}

function checkInput(out: TensorBase, input: Input): void {
  if (input instanceof Constant) return;
  checkSameDevice(out, input);
  checkBroadcast(input.layout.shape, out.layout.shape);
}

function apartFrom<I extends Input>(out: TensorBase, input: I): I | TensorBase {
  return input instanceof Constant || !overlaps(out, input) ? input : copy(input);
}

/** Checks an input that is to be broadcast to `out`, and copies it if the two overlap. */
export function readyFor<I extends Input>(out: TensorBase, input: I): I | TensorBase {
  checkInput(out, input);
  return apartFrom(out, input);
}

/** The new output of an elementwise function, which has to set all of it. */
export function outputFor(
  dtype: Dtype,
  inputs: readonly Input[],
  layout: 'keep' | 'contiguous' = 'keep',
  initial: Initial = 'anything',
): TensorBase {
  let first: TensorBase | undefined;
  let shape: readonly number[] = [];
  let mapper: readonly number[] | undefined;
  let shaped = 0;
  for (const input of inputs) {
    if (input instanceof Constant) continue;
    if (first) checkSameDevice(first, input);
    shape = first ? broadcastShapes(shape, input.layout.shape) : input.layout.shape;
    first ??= input;
    if (!isSingle(input.layout.shape))
      mapper = shaped++ === 0 && layout === 'keep' ? input.layout.mapper : undefined;
  }
  if (!first) throw refusal('at least one operand must be a tensor.');
  return allocate(first, dtype, shape, mapper, initial);
}

/**
 * Settles the operands of one elementwise function or reduction: devices, broadcasting, the output and its
 * layout, and overlap. They then go to a back end's kernel, or `forEach` hands them to an inner loop.
 */
export class TensorIterator {
  private constructor(
    readonly out: TensorBase,
    private readonly given: readonly Input[],
    private readonly reduced?: readonly number[],
  ) {}

  /** One that overlaps the output is given as a copy of its present values. */
  get inputs(): readonly Input[] {
    return this.given.map((input) => apartFrom(this.out, input));
  }

  /** With a new output. If all inputs but one are numbers or of shape [1], it can keep that one's layout. */
  static fresh(
    dtype: Dtype,
    inputs: readonly Input[],
    layout: 'keep' | 'contiguous' = 'keep',
  ): TensorIterator {
    return new TensorIterator(outputFor(dtype, inputs, layout, 'zeros'), inputs);
  }

  /** Into an existing tensor, whose values the loop may read. An input that overlaps it is copied when the loop runs. */
  static into(out: TensorBase, inputs: readonly Input[]): TensorIterator {
    for (const input of inputs) checkInput(out, input);
    return new TensorIterator(out, inputs.slice());
  }

  /** With a new output of zeros that lacks `axes`. Its elements meet the input's in logical order. */
  static reduce(dtype: Dtype, input: TensorBase, axes: readonly number[]): TensorIterator {
    checkAxes(axes, input.layout.shape.length);
    const shape = input.layout.shape.filter((_, axis) => !axes.includes(axis));
    return new TensorIterator(allocate(input, dtype, shape.length > 0 ? shape : [1]), [input], axes);
  }

  /** Hands every element to `loop`, in runs along the merged axes. Each operand's lanes hold its own dtype. */
  forEach(loop: InnerLoop): void {
    this.run(() => loop);
  }

  /** The same, with a loop that is chosen by the number of elements. */
  run(loop: Tiered<InnerLoop>): void {
    call(nameOr('TensorIterator'), () => {
      const { out, reduced } = this;
      for (const operand of [out, ...this.given]) if ('layout' in operand) checkFitsMemory(operand);
      const { inputs } = this;
      const { shape, size } = reduced && !(inputs[0] instanceof Constant) ? inputs[0].layout : out.layout;
      const views = inputs.map((input) => hostView(input, shape));
      editOnHost(out, 'update', (view) => {
        const total = reduced ? { ...view, strides: reducedStrides(shape, reduced, view.strides) } : view;
        walk(shape, [total, ...views], loop(size), reduced !== undefined);
      });
    });
  }
}

/** Casts and broadcasts `source` into `out`. */
export function assign(out: TensorBase, source: Input): void {
  checkCast(source.dtype, out.dtype);
  const ready =
    source instanceof Constant
      ? new Constant(out.dtype, caster(source.dtype, out.dtype)(source.value))
      : readyFor(out, source);
  if (!kernelsFor(out, ready)?.copy?.(out, ready)) overwrite(copying(ready.dtype, out.dtype), out, ready);
  if (!(source instanceof Constant)) probe.sink?.copy(out.layout.size * out.dtype.bytes, out.device);
}

export function copy(
  source: TensorBase,
  dtype = source.dtype,
  layout: 'keep' | 'contiguous' = 'keep',
): TensorBase {
  checkCast(source.dtype, dtype);
  const out = allocateResult(
    source,
    dtype,
    source.layout.shape,
    layout === 'keep' ? source.layout.mapper : undefined,
  );
  assign(out, source);
  return out;
}
