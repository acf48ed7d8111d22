import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calls } from '../../parity/calls/index.js';
import { readPrograms } from '../../parity/calls/read-programs.js';
import { Drawn } from '../../parity/generate/drawn.js';
import { randomProgram } from '../../parity/generate/programs.js';
import { recordingFiles } from '../../parity/program/files.js';
import { judge } from '../../parity/run/judge.js';
import { replayPrograms } from '../../parity/run/replay.js';
import { openLocalSubject } from '../../subjects/open.js';

const files = recordingFiles().filter((file) => /(dense|block)\.jsonl/.test(file));
const recordings = new Map(files.map((file) => [file, readPrograms(file)]));

it.each([
  ['legacy', 1218],
  ['modern', 1210],
  ['reference', 1210],
])('%s replays the dense and block recordings', async (name, compared) => {
  const report = await replayPrograms(await openLocalSubject(name), recordings);
  expect(report).toMatchObject({ failures: [], programs: 90, compared });
});

// Both designs run the same unitensor/, so only the reference can show a fault in it.
it.each([
  ['legacy', 'modern'],
  ['reference', 'modern'],
])('%s and %s agree on programs of UniTensor calls and writes to shared blocks', async (...names) => {
  const [first, second, legacy] = await Promise.all([...names, 'legacy'].map(openLocalSubject));
  const own = calls.filter(({ id }) => id.startsWith('UniTensor'));
  const writes = calls.filter(({ id }) => ['Tensor.fill', 'Tensor.permute_', 'Tensor.Mul_'].includes(id));
  const programs = new Drawn((draw) => randomProgram(draw, [...own, ...writes]));
  const unseen = new Set(own.map(({ id }) => id));
  for (const plan of fc.sample(programs, { seed: 6, numRuns: 250 })) {
    const { finding, compared } = await judge({ first, second, legacy }, plan);
    expect(finding).toBeUndefined();
    for (const { record } of plan.slice(0, compared)) unseen.delete(record.id);
  }
  expect([...unseen]).toEqual([]);
});
