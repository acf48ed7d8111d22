import type { Accessor as AccessorInput } from '../../api/index.js';
import { splitSubscript } from '../../support/subscripts.js';
import { check_list, check_positions } from '../checks.js';
import { refuse, show } from '../error.js';

const INDEX = /^\s*-?\d+\s*$/;
const SLICE = /^\s*(-?\d+)?\s*:\s*(-?\d+)?\s*(?::\s*(-?\d+)?\s*)?$/;

/** What to take of one axis. `type` says which of the other fields mean something. */
export class Accessor {
  static readonly Singl = 0;
  static readonly All = 1;
  static readonly Range = 2;
  static readonly List = 3;

  type = Accessor.All;
  loc = 0;
  min: number | undefined;
  max: number | undefined;
  step = 1;
  idx_list: readonly number[] = [];

  constructor(
    private readonly call: string,
    private readonly input: AccessorInput,
  ) {
    if (typeof input === 'number') {
      this.type = Accessor.Singl;
      this.loc = input;
    } else if (Array.isArray(input)) {
      this.type = Accessor.List;
      this.idx_list = [...input];
    } else {
      const parts = typeof input === 'string' ? SLICE.exec(input) : null;
      if (parts === null) refuse(call, `${show(input)} is not an index, a slice or a list of indices.`);
      const [min, max, step = 1] = parts.slice(1).map((part) => (part === undefined ? part : Number(part)));
      if (step === 0) refuse(call, `the slice ${show(input)} has a step of zero.`);
      if (min !== undefined || max !== undefined || step !== 1) this.type = Accessor.Range;
      this.min = min;
      this.max = max;
      this.step = step;
    }
  }

  /** The positions taken on an axis of `dim`. The whole axis is an empty list. */
  get_pos(dim: number): number[] {
    if (this.type === Accessor.All) return [];
    if (this.type === Accessor.Singl) return [this.position(this.loc, dim)];
    if (this.type === Accessor.Range) return this.range(dim);
    if (this.idx_list.length === 0) refuse(this.call, 'an empty list of indices selects nothing.');
    return this.idx_list.map((index) => this.position(index, dim));
  }

  /** The bound is on the magnitude, so -dim is refused although it names the first element. */
  private position(index: number, dim: number): number {
    if (!Number.isInteger(index) || Math.abs(index) >= dim) {
      refuse(this.call, `index ${show(index)} is out of range for an axis of ${dim}.`);
    }
    return index < 0 ? index + dim : index;
  }

  private range(dim: number): number[] {
    const { min, max, step } = this;
    const from_end = (bound: number): number => (bound < 0 ? bound + dim : bound);
    const first = from_end(min ?? (step > 0 ? 0 : dim - 1));
    // An open end stands for the last element to take, and a written one for the first to leave out.
    const end = from_end(max ?? (step > 0 ? dim - 1 : 0));
    const fail = (cause: string): never =>
      refuse(this.call, `the slice ${show(this.input)} ${cause} on an axis of ${dim}.`);
    if (first < 0 || first >= dim || end < 0 || end > dim) fail('is out of range');
    const steps = (end - first) / step;
    if (max !== undefined && steps <= 0) fail('selects nothing');
    if (step !== 1 && steps < 1) fail('spans less than one step');
    const count = max === undefined ? Math.floor(steps) + 1 : Math.ceil(steps);
    check_positions(this.call, count);
    const positions: number[] = [];
    for (let i = 0; i < count; i++) positions.push(first + i * step);
    return positions;
  }
}

export function make_accessors(call: string, inputs: readonly AccessorInput[]): Accessor[] {
  check_list(call, 'the accessors', inputs);
  return Array.from(inputs, (input) => new Accessor(call, input));
}

/** A number if the text is a whole one. Anything else is left for Accessor to take as a slice or to refuse. */
function parse_index(text: string): any {
  return INDEX.test(text) ? Number(text) : text.trim();
}

/** The accessors in a subscript such as `3` or `'1:3, 0, [2, 0]'`. */
export function parse_subscript(subscript: string): Accessor[] {
  if (INDEX.test(subscript)) return [new Accessor('Tensor[]', Number(subscript))];
  return splitSubscript(subscript).map((part) => {
    const list = /^\s*\[(.*)\]\s*$/.exec(part);
    return new Accessor('Tensor[]', list ? list[1].split(',').map(parse_index) : parse_index(part));
  });
}
