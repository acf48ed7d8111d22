import { calls } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { dtypeNames } from '../program/dtypes.js';
import { type Layout, layouts, type OperandForm, type Wishes } from './builder.js';

/** One call with one choice of dtypes and layouts. */
export interface Cell extends Wishes {
  readonly record: CallRecord;
}

function layoutsFor(
  { on, writes }: CallRecord,
  form: OperandForm | undefined,
): (readonly [Layout, Layout?])[] {
  if (on === undefined || on === 'Scalar') return [['contiguous']];
  if (on === 'Storage') return writes ? [['contiguous'], ['shared']] : [['contiguous']];
  if (form === undefined) return layouts.map((layout) => [layout]);
  if (form === 'spread')
    return [
      ['contiguous', 'contiguous'],
      ['shared', 'permuted'],
    ];
  if (form !== 'variable')
    return writes ? [['contiguous'], ['permuted'], ['shared']] : [['contiguous'], ['permuted']];
  return [
    ['contiguous', 'contiguous'],
    ['permuted', 'contiguous'],
    ['shared', 'permuted'],
    ['permuted-shared', 'permuted'],
  ];
}

/** The variants of one call on one dtype or pair. */
function variantsOf(record: CallRecord): Cell[][] {
  return dtypeNames.flatMap((dtype) => {
    const placed = (form?: OperandForm): Cell[] =>
      layoutsFor(record, form).map(([layout, otherLayout]) => ({
        record,
        dtype,
        form,
        layout,
        otherLayout,
        invalid: false,
      }));
    const wrong = record.params.length === 0 ? [] : [placed().map((cell) => ({ ...cell, invalid: true }))];
    // A call of one dtype is cheap to sweep, so it meets more values.
    if (record.forms === undefined) return [...wrong, placed(), placed()];
    const pairs = record.forms.flatMap((form) =>
      dtypeNames.map((otherDtype) => placed(form).map((cell) => ({ ...cell, otherDtype }))),
    );
    return [...wrong, ...pairs];
  });
}

/** Every call over every dtype, pair and layout. Each round has all the pairs, so a sweep cut short is still broad. */
export function sweepRounds(): Cell[][] {
  const rounds: Cell[][] = [];
  for (const variants of calls.flatMap(variantsOf)) {
    for (const [round, cell] of variants.entries()) {
      rounds[round] ??= [];
      rounds[round].push(cell);
    }
  }
  return rounds;
}
