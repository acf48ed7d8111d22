// node trial-process.mjs FAULT SEED STEPS FOLDER: one parity run against one fault. Prints its outcome as JSON.
import { fileURLToPath } from 'node:url';
import { checkedSteps } from '../../dist/parity/run/report.js';
import { designSubject } from '../../dist/parity/subjects/design.js';
import { runRequest } from '../../dist/subjects/request.js';
import { faultNamed } from './catalogue/index.mjs';
import { importFrom } from './load.mjs';

const [id, seed, steps, folder] = process.argv.slice(2);
const load = (path) => importFrom(folder, path);
const name = 'the copy';

/** For each kind of fault, the two subjects that a user would compare. */
const pairs = {
  modern: async () => ['legacy', designSubject(await load('modern/node.js'), { name, resolves: 'all' })],
  legacy: async () => ['legacy', designSubject(await load('legacy/index.js'), { name, resolves: [] })],
  async 'modern-webgpu'() {
    const [design, gpu] = [await load('modern/node.js'), await load('gpu/index.js')];
    // With no adapter this throws. Every call would otherwise be refused, which would pass for a catch.
    const note = gpu.gpuAdapter().description;
    const counting = { live_allocations: () => gpu.gpuStatistics().liveBuffers, ...design };
    return ['modern', designSubject(counting, { name, note, resolves: 'all' }, design.Device.gpu)];
  },
  async exec() {
    const wrapper = fileURLToPath(new URL('wrapper.mjs', import.meta.url));
    return ['legacy', `exec:"${process.execPath}" "${wrapper}" ${id}`];
  },
};

const [first, second] = await pairs[faultNamed(id).subject]();
// The sweep does not stop for a number of steps, so the run is stopped from outside.
const stop = new AbortController();
const onProgress = (progress) => progress.steps >= Number(steps) && stop.abort();
// None of these faults needs a large operand, and those take most of a run's time.
const request = { seed: Number(seed), steps: Number(steps), depth: 'least', mostElements: 1000 };
const report = await runRequest(first, second, request, { signal: stop.signal, onProgress });
const [failure] = report.failures;
const { user, system } = process.cpuUsage();
console.log(
  JSON.stringify({
    caught: failure !== undefined,
    steps: checkedSteps(report.steps),
    seconds: process.uptime(),
    cpuSeconds: (user + system) / 1e6,
    cause: failure?.cause,
    aspect: failure?.difference.aspect,
    code: failure?.code,
    length: failure?.steps.length,
    note: report.notes.find((note) => !note.startsWith('Matrix routines')),
  }),
);
