import { distinct } from '../../../parity/calls/index.js';
import type { CallRecord } from '../../../parity/calls/record.js';
import { dtypeNames } from '../../../parity/program/dtypes.js';
import { repertoireOf } from '../../../parity/run/repertoire.js';
import type { Counts, ParityReport } from '../../../parity/run/report.js';
import { countRows } from '../../../parity/text/counts.js';
import { counted } from '../../../parity/text/words.js';
import type { Findings } from '../findings.js';
import { html, type Markup } from '../html.js';
import type { Section } from '../parts.js';

/** By the least number of steps. The sign grows with the shade. */
const levels = [
  { least: 0, sign: '', meaning: 'not reached' },
  { least: 1, sign: '·', meaning: '1 to 9 steps' },
  { least: 10, sign: '•', meaning: '10 to 99' },
  { least: 100, sign: '●', meaning: '100 or more' },
];

const rowsInMap = 20;

function cell(label: string, steps: number, failed: boolean): Markup {
  const level = levels.findLastIndex(({ least }) => steps >= least);
  const title = `${label}: ${failed ? 'differs' : counted(steps, 'step')}`;
  return html`<td data-level="${failed ? 'failed' : level}" title="${title}">${failed ? '✕' : levels[level].sign}</td>`;
}

function row({ id, name, forms }: CallRecord, { coverage, failures }: ParityReport): Markup {
  const counts: Counts = coverage.dtypes[id] ?? {};
  const keys = Object.keys(counts);
  const failed = failures.filter(({ call }) => call === id).map(({ dtypes }) => dtypes[0] ?? '');
  const stepsOf = (dtype: string): number =>
    keys.reduce((sum, key) => sum + (key.split(',')[0] === dtype ? counts[key] : 0), 0);
  const seen = [...keys, ...failed];
  const hasNoDtype = seen.length > 0 && seen.every((key) => key === '');
  const cells = hasNoDtype
    ? html`<td colspan="${dtypeNames.length}"></td>`
    : dtypeNames.map((dtype) => cell(`${id} of ${dtype}`, stepsOf(dtype), failed.includes(dtype)));
  // A call on bonds has no dtype, and neither has a Load that is refused.
  const other = seen.includes('') ? cell(id, stepsOf(''), failed.includes('')) : html`<td></td>`;
  const pairs = forms !== undefined && keys.filter((key) => key.includes(',')).length;
  return html`<tr><th scope="row">${name}</th>${cells}${other}<td>${pairs}</td></tr>\n`;
}

/** Short tables stand side by side on a wide screen, and one under the other on a narrow one. */
function maps(report: ParityReport): Markup[] {
  const heads = [...dtypeNames, 'no dtype', 'pairs, of 121'].map(
    (name) => html`<th scope="col"><span>${name}</span></th>`,
  );
  const calls = distinct(repertoireOf(report));
  return [...new Set(calls.map(({ on }) => on))].flatMap((kind) => {
    const own = calls.filter(({ on }) => on === kind);
    return Array.from({ length: Math.ceil(own.length / rowsInMap) }, (_, part) => {
      const rows = own.slice(part * rowsInMap, (part + 1) * rowsInMap).map((call) => row(call, report));
      return html`<div class="scrolls"><table class="map"><thead><tr><th scope="col">${kind ?? 'Constructors'}</th>${heads}</tr></thead>
<tbody>${rows}</tbody></table></div>\n`;
    });
  });
}

const counts = (report: ParityReport): Markup =>
  html`<dl class="pairs">${countRows(report).map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;

export function coverageSection({ parities = [] }: Findings): Section | undefined {
  if (parities.length === 0) return undefined;
  const key = levels.map(
    ({ sign, meaning }, level) => html`<span data-level="${level}">${sign}</span> ${meaning} `,
  );
  const runs = parities.map(
    (report, index) => html`<h3>${report.first} against ${report.second}</h3>${counts(report)}
<details${index === 0 && html` open`}><summary>Steps checked for each call, by the dtype of its first operand</summary>
<p class="note key">${key}<span data-level="failed">✕</span> differs</p>
<div class="maps">${maps(report)}</div></details>\n`,
  );
  return {
    title: 'Coverage',
    body: html`<p>A program is a short, generated list of calls, and a step is one call. The reference is a slow, exact model that gives the right answers.</p>${runs}`,
  };
}
