import type { Operand, Selection } from '../../api/index.js';
import { limitArguments } from '../../support/arguments.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { overload_brackets } from '../brackets.js';
import { of_copy, selected_contents, to_json } from '../contents.js';
import type { intrusive_ptr } from '../intrusive-ptr.js';
import { iArithmetic } from '../linalg/arithmetic.js';
import { Op } from '../linalg/op.js';
import { Scalar } from '../scalar/scalar.js';
import { block } from '../scope.js';
import { Accessor, parse_subscript } from './accessor.js';
import { get_slice, set_slice } from './slice.js';
import { as_operand, Tensor } from './tensor.js';
import type { Tensor_impl } from './tensor-impl.js';

/**
 * What brackets give: a tensor and the accessors so far. It borrows the handle's pointer and holds no
 * count of its own, since nothing would destruct the `A[i]` in `A[i][j] = v`.
 */
export class Tproxy implements Selection {
  [index: number]: any;
  [slices: `${string}${':' | ','}${string}`]: any;

  /** What a deep comparison sees. */
  readonly contents: object = liveView(this, selected_contents);

  constructor(
    readonly _impl: intrusive_ptr<Tensor_impl>,
    private readonly _accs: readonly Accessor[],
    private readonly call = 'Tensor[]',
  ) {}

  get(): Tensor {
    return block(() => new Tensor(get_slice(this.call, this.tensor(), this._accs)));
  }

  set(source: Operand): void {
    block(() => {
      const operand = as_operand(this.call, source);
      set_slice(
        this.call,
        this.tensor(),
        this._accs,
        operand instanceof Scalar ? operand : operand._impl.get(),
      );
    });
  }

  Add_(operand: Operand): void {
    this.update(Op.Add, operand);
  }

  Sub_(operand: Operand): void {
    this.update(Op.Sub, operand);
  }

  Mul_(operand: Operand): void {
    this.update(Op.Mul, operand);
  }

  Div_(operand: Operand): void {
    this.update(Op.Div, operand);
  }

  toJSON(): TensorJson {
    return of_copy(this, (copy) => to_json('Selection.toJSON', copy));
  }

  /** `operator[]`: goes on with the next axes. */
  subscript(text: string): Tproxy {
    return new Tproxy(this._impl, [...this._accs, ...parse_subscript(text)]);
  }

  /** A plain value once there is an index on every axis. */
  read(): unknown {
    const accs = this._accs;
    if (accs.length < this._impl.get()._shape.length || accs.some((acc) => acc.type !== Accessor.Singl))
      return this;
    return block(() => this.get().item().value());
  }

  private update(op: number, operand: Operand): void {
    block(() => {
      const copy = this.get();
      iArithmetic(this.call, op, copy, operand);
      this.set(copy);
    });
  }

  private tensor(): Tensor_impl {
    const tensor = this._impl.get();
    tensor.check_intact(this.call);
    return tensor;
  }
}

limitArguments('Selection', Tproxy);

overload_brackets(
  'Tproxy',
  Tproxy.prototype,
  (self, text) => self.subscript(text).read(),
  (self, text, value) => self.subscript(text).set(value),
);
