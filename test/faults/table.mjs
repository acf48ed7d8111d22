import { cpus } from 'node:os';
import { longestProgram } from './trial.mjs';

const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];
const worst = (outcomes, key) => Math.max(...outcomes.map((outcome) => outcome[key] ?? 0));
const whole = (figure) => figure.toLocaleString('en');
const row = (cells) => `| ${cells.join(' | ')} |`;

const headings = [
  'Fault',
  'In',
  'What is wrong',
  'Caught',
  'Steps, median',
  'Steps',
  'Seconds',
  'CPU seconds',
  'Length',
];
export const header = [row(headings), row(headings.map((_, column) => (column < 3 ? '---' : '---:')))].join(
  '\n',
);

/** One fault over all seeds. */
export function rowOf({ fault, outcomes }) {
  return row([
    `\`${fault.id}\``,
    fault.subject,
    fault.what,
    `${outcomes.filter(({ caught }) => caught).length}/${outcomes.length}`,
    whole(median(outcomes.map(({ steps }) => steps))),
    whole(worst(outcomes, 'steps')),
    worst(outcomes, 'seconds').toFixed(1),
    worst(outcomes, 'cpuSeconds').toFixed(1),
    worst(outcomes, 'length') || '',
  ]);
}

export function summaryOf(results, seeds) {
  const all = results.flatMap(({ outcomes }) => outcomes);
  const always = (holds, among = results) => among.filter(({ outcomes }) => outcomes.every(holds)).length;
  const onCpu = results.filter(({ fault }) => fault.subject !== 'modern-webgpu');
  const adapter = all.find(({ note }) => note)?.note;
  return [
    `Of ${results.length} faults, ${always(({ caught }) => caught)} are caught on every seed (${seeds.join(', ')}), and`,
    `${always(({ length }) => length <= longestProgram)} always shrink to ${longestProgram} steps or fewer.`,
    `Of the ${onCpu.length} on the CPU, ${always(({ caught, seconds }) => caught && seconds <= 10, onCpu)} always take 10 s or less.`,
    `The median run takes ${median(all.map(({ seconds }) => seconds)).toFixed(1)} s.`,
    `\nMeasured on ${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}${adapter ? `, with WebGPU on ${adapter}` : ''}.`,
  ]
    .join(' ')
    .replace(' \n', '\n');
}
