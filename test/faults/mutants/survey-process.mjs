// node survey-process.mjs FOLDER SUBJECT REQUEST PLACES FILE: an ordinary parity run on a copy with probes.
// Saves each program with the places that it reached, and prints the verdict as JSON.
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { importFrom } from '../load.mjs';

const [folder, name, request, places, file] = process.argv.slice(2);
const reached = new Uint8Array(Number(places));
Object.defineProperty(globalThis, 'reached', { value: reached });

/** One bit for each place that was reached since the last call. */
function takeBits() {
  const bits = new Uint8Array(Math.ceil(reached.length / 8));
  for (let place = 0; place < reached.length; place++) bits[place >> 3] |= reached[place] << (place & 7);
  reached.fill(0);
  return bits;
}

const { openSubject } = await importFrom(folder, 'subjects/open.js');
const { runRequest } = await importFrom(folder, 'subjects/request.js');
const { describeParity } = await importFrom(folder, 'parity/text/parity.js');
const subject = await openSubject(name);
const atLoad = takeBits();
const programs = [];
const watched = {
  ...subject,
  // A subject in this process has run the program by the time that it returns the promise.
  run(steps) {
    const trace = subject.run(steps);
    programs.push({ json: JSON.stringify(steps), length: steps.length, bits: takeBits() });
    return trace;
  },
};
const report = await runRequest('reference', watched, JSON.parse(request));
if (report.holds) writeFileSync(file, serialize({ atLoad, programs }));
console.log(
  JSON.stringify({ holds: report.holds, steps: report.steps.compared, text: describeParity(report) }),
);
