// Feeds cut and corrupted files to one reader, and prints how many it refused. fuzz.test.ts caps its memory.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { Storage, Tensor, Type } from '../../dist/modern/node.js';
import { readPrograms } from '../../dist/parity/calls/read-programs.js';
import { recordingFiles } from '../../dist/parity/program/files.js';

const tensors = ['ComplexFloat', 'Double', 'Int64', 'Uint16', 'Bool'].map((name) =>
  Tensor.from_values(Type.Double, [2, 3], [1, 0, 3, 4, 5, 6]).astype(Type[name]).permute([1, 0]),
);

function programReader(pack) {
  const programs = ['defects', 'dense'].flatMap((name) =>
    readPrograms(recordingFiles().find((file) => file.includes(name))).slice(0, 4),
  );
  return {
    samples: programs.map((program) => pack(Buffer.from(JSON.stringify(program)))),
    read(bytes) {
      writeFileSync('fuzzed.jsonl', bytes);
      readPrograms('fuzzed.jsonl');
    },
    refusal: /^UsageError: fuzzed\.jsonl(:\d+)?: \S/,
  };
}

const readers = {
  cytn: () => ({
    samples: tensors.map((tensor) => tensor.Save()),
    read: Tensor.Load,
    refusal: /^Error: Tensor\.Load: \S/,
  }),
  cyst: () => ({
    samples: tensors.map((tensor) => tensor.storage().Save()),
    read: Storage.Load,
    refusal: /^Error: Storage\.Load: \S/,
  }),
  npy: () => ({
    samples: tensors.map((tensor, i) =>
      tensor.to_npy({ byteOrder: i % 2 ? 'big' : 'little', fortranOrder: i > 2 }),
    ),
    read: Tensor.Load,
    refusal: /^Error: Tensor\.Load: \S/,
  }),
  npz: () => ({
    samples: tensors.map((tensor, i) => zipSync({ 'a.npy': tensor.to_npy() }, { level: i % 2 ? 6 : 0 })),
    read: Tensor.Load,
    refusal: /^Error: Tensor\.Load: \S/,
  }),
  programs: () => programReader((bytes) => bytes),
  gzip: () => programReader(gzipSync),
};
const { samples, read, refusal } = readers[process.argv[2]]();
let refused = 0;

function isRefused(bytes) {
  try {
    read(Uint8Array.from(bytes));
    return false;
  } catch (error) {
    assert.match(String(error), refusal);
    assert.doesNotMatch(String(error), /allocat|memory/i);
    refused++;
    return true;
  }
}

for (const sample of samples) {
  assert(!isRefused(sample));
  const stride = Math.ceil(sample.length / 200);
  for (let length = 0; length < sample.length; length += stride)
    assert(isRefused(sample.subarray(0, length)), `cut at ${length}`);
}

// Sizes just within the library's limit would take gigabytes if they were believed.
const patch = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc
    .constantFrom(2n ** 29n, 2n ** 30n, 2n ** 32n - 1n, 2n ** 63n, 2n ** 64n - 1n, 0n)
    .map((size) => new Uint8Array(BigUint64Array.of(size).buffer)),
  fc
    .constantFrom('99999999', '-1', '1e9', '[', '(', '"', "'", ',', 'null', '{}', '\n')
    .map((text) => Buffer.from(text)),
);
const edit = fc.tuple(fc.nat(), patch, fc.boolean());
fc.assert(
  fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (sample, edits) => {
      const bytes = [...sample];
      for (const [place, added, replaces] of edits)
        bytes.splice(place % bytes.length, replaces ? added.length : 0, ...added);
      isRefused(bytes);
    },
  ),
  { seed: 1, numRuns: Number(process.argv[3]), unbiased: true },
);
console.log(refused);
