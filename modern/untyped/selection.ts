import type * as api from '../../api/index.js';
import { call, nameCalls, refusal } from '../core/call.js';
import { held } from '../core/holding.js';
import { toElement } from '../dtype/constant.js';
import { gather } from '../functions/selection.js';
import { resolveAccessors, resolveIndex } from '../tensor/accessors.js';
import { describe, inspect } from '../tensor/describe.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { usable } from '../tensor/usable.js';
import { addBrackets, type Bracketed } from './brackets.js';
import { asTensor, setAccessed, updateAccessed } from './operands.js';
import type { Tensor } from './tensor.js';

/** The element's locator, if there is an index for every axis. Indices short of that are checked too. */
function locate({ layout: { shape } }: TensorBase, accessors: api.Accessor[]): number[] | undefined {
  const locator: number[] = [];
  for (let axis = 0; axis < accessors.length; axis++) {
    const accessor = accessors[axis];
    if (typeof accessor !== 'number' || axis >= shape.length) {
      resolveAccessors(accessors, shape);
      return undefined;
    }
    locator.push(resolveIndex(accessor, shape[axis], axis));
  }
  return locator.length === shape.length ? locator : undefined;
}

export function readBrackets(tensor: Tensor, accessors: api.Accessor[]): api.Value | Selection {
  const base = usable(tensor[held]);
  const locator = locate(base, accessors);
  return locator ? base.get(locator) : new Selection(tensor, accessors);
}

export function writeBrackets(tensor: Tensor, accessors: api.Accessor[], source: Bracketed): void {
  const base = usable(tensor[held]);
  const locator = typeof source === 'object' ? undefined : locate(base, accessors);
  if (locator) base.set(locator, toElement(base.dtype, source));
  else setAccessed(base, accessors, source);
}

/** A reference to part of a tensor. Further brackets go on with the next axis. */
export class Selection implements api.Selection {
  [key: number | `${string}${':' | ',' | '['}${string}`]: Bracketed;
  readonly #tensor: Tensor;
  readonly #accessors: api.Accessor[];

  constructor(tensor: Tensor, accessors: api.Accessor[]) {
    this.#tensor = tensor;
    this.#accessors = accessors;
  }

  static {
    // biome-ignore lint/complexity/noThisInStatic: tsc has not yet bound the class's name here
    addBrackets('Selection', this.prototype, {
      read: (self, more) => readBrackets(self.#tensor, [...self.#accessors, ...more]),
      write: (self, more, source) => writeBrackets(self.#tensor, [...self.#accessors, ...more], source),
    });
  }

  get(): Tensor {
    return this.#tensor.get(this.#accessors);
  }

  set(source: api.Operand): void {
    setAccessed(this.#base, this.#accessors, source);
  }

  Add_(operand: api.Operand): void {
    updateAccessed('add', this.#base, this.#accessors, operand);
  }

  Sub_(operand: api.Operand): void {
    updateAccessed('sub', this.#base, this.#accessors, operand);
  }

  Mul_(operand: api.Operand): void {
    updateAccessed('mul', this.#base, this.#accessors, operand);
  }

  Div_(operand: api.Operand): void {
    updateAccessed('div', this.#base, this.#accessors, operand);
  }

  [asTensor](): TensorBase {
    return gather(this.#base, resolveAccessors(this.#accessors, this.#base.layout.shape));
  }

  /** `x[0] += 1` on a row would otherwise go on with a string. */
  valueOf(): never {
    throw refusal('these brackets name more than one element. Use Add_, Sub_, Mul_, Div_ or get on them.');
  }

  [inspect](): string {
    return call('Selection', () => {
      const picked = this[asTensor]();
      return describe('Selection', picked, () => picked);
    });
  }

  get #base(): TensorBase {
    return usable(this.#tensor[held]);
  }
}

nameCalls('Selection', Selection);
