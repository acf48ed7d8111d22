import { figure } from '../../../bench/figures.js';
import type { BenchReport } from '../../../bench/results.js';
import { describeFailure } from '../../../parity/text/parity.js';
import { describeReplay } from '../../../parity/text/replay.js';
import { commandLine, harmless } from '../../../parity/text/words.js';
import type { Check } from '../checks.js';
import type { TourReport } from './run.js';
import type { StageResult } from './stage.js';

const margin = ' '.repeat(11);

export const tourOpening =
  "Cytnx's tensors in TypeScript, twice: legacy keeps them behind void pointers,\nand modern is the typed design that its maintainers proposed.\n";

const checkLines = ({ outcome, summary, notes }: Check): string[] => [
  `${(outcome === 'fails' ? 'FAILS' : outcome).padEnd(margin.length - 2)}${summary}`,
  ...notes.map((note) => `${margin.slice(2)}${note}`),
];

function timeLines({ results, cases }: BenchReport): string[] {
  return [
    ...cases.map(({ work }) => `To ${work}:`),
    ...results.map(({ subject, medianMs }) => `  ${subject.padEnd(13)}${figure(medianMs).padStart(7)} ms`),
  ];
}

export function describeStage(
  name: string,
  { checks, replays = [], parities = [], bench }: StageResult,
): string {
  const failures = [
    ...replays.filter((replay) => replay.failures.length > 0).map(describeReplay),
    ...parities.flatMap((parity) => parity.failures.map(describeFailure)),
    ...(bench?.failures.map(({ subject, message }) => `${subject}: ${message}`) ?? []),
  ];
  const lines = [
    name,
    ...checks.flatMap(checkLines).map((line) => `  ${line}`),
    ...(bench === undefined ? [] : timeLines(bench).map((line) => margin + line)),
  ];
  return harmless(`${[lines.join('\n'), ...failures].join('\n\n')}\n`);
}

export function describeEnd({ checklist, verdict, seed, seconds }: TourReport): string {
  return [
    'The ten steps from legacy to modern, which MIGRATION.md takes you through',
    ...checklist.map(({ step, title }) => `  ${String(step).padStart(2)}. ${title}`),
    '',
    `${verdict} (seed ${seed}, ${seconds.toFixed(0)} s)`,
  ].join('\n');
}

export function describeNextCommands(): string {
  const next = [
    [commandLine('parity', []), 'every case, with a fresh seed'],
    [commandLine('parity', ['--no-ledger', '--time', '20']), "watch it find legacy's bugs"],
    [commandLine('bench', ['--quick']), 'every benchmark'],
    [commandLine('migrate', ['start', 'my-copy']), 'take the ten steps yourself'],
  ].map(([command, what]) => [command.replace(/ --$/, ''), what]);
  const width = Math.max(...next.map(([command]) => command.length));
  return ['', 'Try next', ...next.map(([command, what]) => `  ${command.padEnd(width)}  # ${what}`)].join(
    '\n',
  );
}
