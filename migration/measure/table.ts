import { figure } from '../../parity/text/words.js';
import { UsageError } from '../../support/usage-error.js';
import type { Figures, Measurements } from '../report.js';

interface Column {
  readonly heading: string;
  value(figures: Figures): number;
  readonly decimals?: number;
}

const columns: readonly Column[] = [
  { heading: 'Own lines', value: (at) => at.ownLines },
  { heading: 'With adopted', value: (at) => at.ownLines + at.adoptedLines },
  { heading: 'Type check (s)', value: (at) => at.typeCheckSeconds, decimals: 2 },
  { heading: 'Unchecked casts', value: (at) => at.uncheckedCasts },
  { heading: 'Public mutable fields', value: (at) => at.publicMutableFields },
  { heading: 'Ledger entries left', value: (at) => at.ledgerEntriesLeft },
  { heading: 'Write (ns)', value: (at) => at.writeNanoseconds },
  { heading: 'Read (ns)', value: (at) => at.readNanoseconds },
];

function change(first: number, last: number): string {
  const percent = Math.round((last / first - 1) * 100);
  return Number.isFinite(percent) ? `${percent > 0 ? '+' : ''}${percent}%` : '';
}

/** Markdown that also reads as a table in a terminal. */
export function figuresTable({ figures, machine }: Measurements): string {
  const rows = [
    ['Step', ...columns.map(({ heading }) => heading)],
    ...figures.map((at) => [
      at.step === 0 ? 'legacy' : String(at.step),
      ...columns.map(({ value, decimals }) => (decimals ? value(at).toFixed(decimals) : figure(value(at)))),
    ]),
    ['Change', ...columns.map(({ value }) => change(value(figures[0]), value(figures[figures.length - 1])))],
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => `${'-'.repeat(width - 1)}:`),
  );
  const lines = rows.map(
    (row) => `| ${row.map((cell, column) => cell.padStart(widths[column])).join(' | ')} |`,
  );
  return `${lines.join('\n')}\n\nMeasured on ${machine}.`;
}

const [opening, closing] = ['<!-- measured:start -->', '<!-- measured:end -->'];

/** The page with `table` between its markers. */
export function withTable(page: string, table: string, name: string): string {
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start)
    throw new UsageError(`${name} needs the lines ${opening} and ${closing}, in that order.`);
  return `${page.slice(0, start)}${opening}\n\n${table}\n\n${page.slice(end)}`;
}
