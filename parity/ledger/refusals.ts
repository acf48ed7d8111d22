import type { Accessor } from '../../api/index.js';
import { accessors, dtypeName } from '../calls/params.js';
import { encodeBytes } from '../program/encoding.js';
import { elementBytes, magic, storageBytes, tensorBytes, widthOf } from '../reference/files.js';
import { refusals } from '../reference/outcomes.js';
import { isSlice, parseSlice } from '../reference/slices.js';
import { ModelTensor } from '../reference/variables.js';
import type { LedgerEntry } from './entry.js';
import { onTensor, sliceCalls } from './operation.js';
import { fromA, make, onA, tensor, typed } from './witness.js';

const three = tensor('a', 'Double', [10, 20, 30]);
const sample = ModelTensor.of('Double', [3], [10, 20, 30]);

function whereAccessor(
  holds: (accessor: Accessor, extent: number) => boolean,
): Pick<LedgerEntry, 'rule' | 'calls' | 'applies'> {
  return {
    rule: 'slices',
    calls: [...onTensor('get', 'set', 'index', 'set_index'), ...sliceCalls],
    applies: ({ target, args }) =>
      target?.kind === 'Tensor' &&
      accessors.schema.parse(args[0]).some((accessor, axis) => holds(accessor, target.shape[axis])),
  };
}

/** The bounds as legacy reads them: an open end is the last element, and nothing is clamped. */
function boundsOf(slice: string, extent: number): { first: number; end: number; step: number } {
  const { start, stop, step = 1 } = parseSlice(slice);
  const [near, far] = step > 0 ? [0, extent - 1] : [extent - 1, 0];
  const place = (bound: number): number => (bound < 0 ? bound + extent : bound);
  return { first: place(start ?? near), end: place(stop ?? far), step };
}

function whereSlice(
  holds: (bounds: ReturnType<typeof boundsOf>, extent: number) => boolean,
): ReturnType<typeof whereAccessor> {
  return whereAccessor(
    (accessor, extent) =>
      typeof accessor === 'string' && isSlice(accessor) && holds(boundsOf(accessor, extent), extent),
  );
}

/** Where legacy refuses what has a right answer, or lets through what has none. */
export const refusalEntries: readonly LedgerEntry[] = [
  {
    id: 'first-by-negative-index',
    reason: 'Index -n on an axis of n is refused.',
    ...whereAccessor((accessor, extent) => [accessor].flat().includes(-extent)),
    witness: [three, fromA('get', [-3])],
  },
  {
    id: 'slice-shorter-than-step',
    reason: 'A slice that spans less than one step is refused.',
    ...whereSlice(({ first, end, step }) => step !== 1 && (end - first) / step < 1),
    witness: [three, fromA('get', ['0:1:2'])],
  },
  {
    id: 'slice-past-the-axis',
    reason: 'Slice bounds beyond the axis are not clamped to it.',
    anyOldAnswer: true,
    ...whereSlice(({ first, end }, extent) => first < 0 || first >= extent || end < 0 || end > extent),
    witness: [three, fromA('get', ['1:6'])],
  },
  {
    id: 'refusal-breaks-tensor',
    rule: 'refusal',
    reason: 'The new shape is set before `reshape_`, or the `append` of a number, is checked.',
    calls: onTensor('reshape_', 'append'),
    refused: true,
    applies: ({ step, operand, refusal }) =>
      step.call === 'append'
        ? operand?.kind === 'Scalar' && refusal === refusals.complexToReal
        : refusal === refusals.misfit,
    witness: [three, onA('append', typed('ComplexDouble', [1, 1]))],
  },
  {
    id: 'reshape-two-unknowns',
    rule: 'refusal',
    reason: 'A shape with two -1 is let through.',
    calls: onTensor('reshape', 'reshape_'),
    refused: true,
    applies: ({ refusal }) => refusal === refusals.twoUnknowns,
    witness: [three, fromA('reshape', [-1, -1])],
  },
  {
    id: 'item-of-many',
    rule: 'refusal',
    reason: '`item` of several elements gives the first.',
    calls: onTensor('item'),
    refused: true,
    applies: ({ target }) => target !== undefined && target.values.length > 1,
    witness: [three, onA('item')],
  },
  {
    id: 'file-cut-short',
    rule: 'files',
    reason: 'A file that ends inside its elements is padded with zeros.',
    calls: ['Storage.Load', 'Tensor.Load'],
    refused: true,
    applies: ({ refusal }) => refusal === refusals.cutShort,
    witness: [make('a', 'Storage.Load', encodeBytes(storageBytes(sample.storage).subarray(0, -8)))],
  },
  {
    id: 'file-too-long',
    rule: 'files',
    reason: 'Bytes after the last element are ignored, so a damaged size or dtype goes unnoticed.',
    calls: ['Storage.Load', 'Tensor.Load'],
    refused: true,
    applies: ({ refusal }) => refusal === refusals.tooLong,
    witness: [make('a', 'Storage.Load', encodeBytes(storageBytes(sample.storage).with(4, 2)))],
  },
  {
    id: 'file-prefix',
    rule: 'files',
    reason: 'Reading fewer elements than a file holds overruns the storage.',
    calls: ['Storage.Fromfile', 'Tensor.Fromfile'],
    anyOldAnswer: true,
    applies: ({ args: [file, dtype, count] }) =>
      file instanceof Uint8Array &&
      count !== -1 &&
      Number(count) * widthOf(dtypeName.schema.parse(dtype)) < file.length,
    witness: [make('a', 'Tensor.Fromfile', encodeBytes(elementBytes('Double', sample.values)), 'Double', 2)],
  },
  {
    id: 'file-of-2026',
    rule: 'files',
    reason: 'The versioned tensor format is newer than legacy.',
    calls: ['Tensor.Load'],
    applies: ({ args: [file] }) => file instanceof Uint8Array && file[0] === (magic.versionedTensor & 0xff),
    witness: [make('a', 'Tensor.Load', encodeBytes(tensorBytes(sample, true)))],
  },
];
