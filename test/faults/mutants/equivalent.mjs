// Mutants that change no result: by file, the line as the mutant has it, and why. Only these are left out of the figure.
const fallsBack = 'The routine no longer compiles, so a plain loop does the same work.';
const otherRoute = 'It only chooses between routes that give the same bits.';

const shown = {
  'modern/core/specialize.ts': {
    'let copies = 1;': 'The count only makes a comment unique.',
  },
  'modern/files/element-bytes.ts': {
    'for (let index = 0; index <= bytes.length; index++) bytes[index] &&= 1;':
      'Past the end it reads undefined, and so writes nothing.',
  },
  'modern/files/zip.ts': {
    'const MOST_PER_STEP = 1032 / STEP_BYTES;': 'The header is then read early for small arrays too.',
  },
  'modern/functions/selection.ts': {
    'const partStrides = picks.map(({ dropped }) => (dropped ? 1 : part.strides[kept++]));':
      'A dropped axis has one index, 0, so its stride is never used.',
  },
  'modern/iterator/copy-loop.ts': {
    'const isBulk = count > BULK_RUN && strides[0] === 1;': otherRoute,
    'lanes.copyWithin(done, 0, Math.max(done, piece));':
      'What it copies in excess, the next turns overwrite.',
  },
  'modern/simd/assemble.ts': {
    '/* magic, version */ [0x00, 98, 0x73, 0x6d, 1, 0, 0, 0],': fallsBack,
  },
  'modern/simd/elementwise.ts': {
    'const sizeOf = (axes: readonly Axis[]): number => axes.reduce((size, { length }) => size / length, 1);':
      'Nothing then fits the staging area, so a plain loop does the same work.',
    'const isDense = left === DENSE && (operands.length === 3 || right === DENSE);': otherRoute,
    'if (outside.includes(false) && left !== STRIDED && right !== STRIDED) {': otherRoute,
  },
  'modern/simd/instructions.ts': {
    'xor: operator(82),': fallsBack,
    '[0x03, 65],': fallsBack,
    '[simd(byWidth(0x54, bytes)), 1, 0, lane],':
      'The alignment is a hint. Where it is too large, a plain loop does the work.',
  },
  'modern/simd/plane-routine.ts': {
    'value: 16 - place,': fallsBack,
  },
  'modern/tensor/layout.ts': {
    'for (let place = 0; place <= permutation.length; place++) result[permutation[place]] = place;':
      'The last turn sets a property named undefined, which nothing reads.',
  },
  'modern/typed/direct-access.ts': {
    "if (typeof zero !== 'bigint')": 'A value that fails the quick check goes to the general method.',
  },
};

export const whyEquivalent = ({ file, line }) => shown[file]?.[line];
