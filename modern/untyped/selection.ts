import type * as api from '../../api/index.js';
import type { Tolerance } from '../../support/closeness.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { call, nameCalls, refusal } from '../core/call.js';
import { type Holding, held } from '../core/holding.js';
import { toElement } from '../dtype/constant.js';
import { gather } from '../functions/selection.js';
import { resolveAccessors, resolveIndex } from '../tensor/accessors.js';
import { describe, inspect } from '../tensor/describe.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { usable } from '../tensor/usable.js';
import { type BracketActions, type Bracketed, bracketTraps } from './brackets.js';
import { areClose, areEqual, contentsOf, toJson } from './contents.js';
import { asTensor, setAccessed, toTensor, updateAccessed } from './operands.js';
import { placeOf, readElement, writeNumber } from './plain-index.js';

/** What a selection needs of its tensor. */
interface Selectable<Part extends api.Tensor = api.Tensor> {
  readonly [held]: Holding<TensorBase>;
  get(accessors: readonly api.Accessor[]): Part;
}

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

function readBrackets(tensor: Selectable, accessors: api.Accessor[]): api.Value | Selection {
  const base = usable(tensor[held]);
  const locator = locate(base, accessors);
  return locator ? base.get(locator) : select(tensor, accessors);
}

function writeBrackets(tensor: Selectable, accessors: api.Accessor[], source: Bracketed): void {
  const base = usable(tensor[held]);
  const locator = typeof source === 'object' ? undefined : locate(base, accessors);
  if (locator) base.set(locator, toElement(base.dtype, source));
  else setAccessed(base, accessors, source);
}

function readIndex(tensor: Selectable, leading: readonly api.Accessor[], last: number): unknown {
  const base = tensor[held].unchecked;
  const place = placeOf(base, leading, last);
  if (place < 0) return undefined;
  if (leading.length + 1 === base.layout.shape.length) return readElement(base, place);
  return select(tensor, leading.length === 0 ? [last] : [...leading, last]);
}

const NONE: readonly api.Accessor[] = [];

/** `x[i][j]` in a loop asks for one row many times running, and a Proxy is slow to make. */
function readRow(tensor: Selectable, index: number): unknown {
  const holding = tensor[held];
  const { unchecked: base, lastRow } = holding;
  if (lastRow?.index === index && placeOf(base, NONE, index) >= 0) return lastRow.row;
  const row = readIndex(tensor, NONE, index);
  if (base.layout.shape.length > 1 && row !== undefined) holding.lastRow = { index, row };
  return row;
}

export const tensorBrackets: BracketActions<Selectable> = {
  read: readBrackets,
  write: writeBrackets,
  readIndex: readRow,
  writeIndex: (tensor, index, value) => writeNumber(tensor[held].unchecked, NONE, index, value),
};

const TENSOR: unique symbol = Symbol('tensor');
const ACCESSORS: unique symbol = Symbol('accessors');

const baseOf = (selection: Selection): TensorBase => usable(selection[TENSOR][held]);

const contents = contentsOf('Selection', (selection: Selection) => selection[asTensor]());

/** A reference to part of a tensor. Further brackets go on with the next axis. */
export class Selection<Part extends api.Tensor = api.Tensor> implements api.Selection {
  [key: number | `${string}${':' | ',' | '['}${string}`]: Bracketed;
  declare readonly [TENSOR]: Selectable<Part>;
  declare readonly [ACCESSORS]: api.Accessor[];

  constructor(tensor: Selectable<Part>, accessors: api.Accessor[]) {
    this[TENSOR] = tensor;
    this[ACCESSORS] = accessors;
  }

  /** Its tensor's, so that a Scope that keeps a selection keeps the memory. */
  get [held](): Holding<TensorBase> {
    return this[TENSOR][held];
  }

  /** What a deep comparison sees. */
  get contents(): object {
    return liveView(this, contents);
  }

  get(): Part {
    return this[TENSOR].get(this[ACCESSORS]);
  }

  set(source: api.Operand): void {
    setAccessed(baseOf(this), this[ACCESSORS], source);
  }

  Add_(operand: api.Operand): void {
    updateAccessed('add', baseOf(this), this[ACCESSORS], operand);
  }

  Sub_(operand: api.Operand): void {
    updateAccessed('sub', baseOf(this), this[ACCESSORS], operand);
  }

  Mul_(operand: api.Operand): void {
    updateAccessed('mul', baseOf(this), this[ACCESSORS], operand);
  }

  Div_(operand: api.Operand): void {
    updateAccessed('div', baseOf(this), this[ACCESSORS], operand);
  }

  /** Whether the shapes and the values are the same, whatever the dtypes, layouts and devices. */
  equals(other: api.Tensor | api.Selection): boolean {
    return areEqual(this[asTensor](), toTensor(other));
  }

  allclose(other: api.Tensor | api.Selection, tolerance?: Tolerance): boolean {
    return areClose(this[asTensor](), toTensor(other), tolerance);
  }

  toJSON(): TensorJson {
    return toJson(this[asTensor]());
  }

  [asTensor](): TensorBase {
    return gather(baseOf(this), resolveAccessors(this[ACCESSORS], baseOf(this).layout.shape));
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
}

nameCalls('Selection', Selection, [], {});

const brackets = bracketTraps<Selection>('Selection', {
  read: (self, more) => readBrackets(self[TENSOR], [...self[ACCESSORS], ...more]),
  write: (self, more, source) => writeBrackets(self[TENSOR], [...self[ACCESSORS], ...more], source),
  readIndex: (self, index) => readIndex(self[TENSOR], self[ACCESSORS], index),
  writeIndex: (self, index, value) =>
    writeNumber(self[TENSOR][held].unchecked, self[ACCESSORS], index, value),
});

/** A selection shows the selected elements as its one property, and not the whole of its tensor. */
const traps: ProxyHandler<Selection> = {
  ...brackets,
  ownKeys: () => ['contents'],
  getOwnPropertyDescriptor: (self, key) =>
    key === 'contents' ? { value: self.contents, enumerable: true, configurable: true } : undefined,
};

function select(tensor: Selectable, accessors: api.Accessor[]): Selection {
  return new Proxy(new Selection(tensor, accessors), traps);
}
