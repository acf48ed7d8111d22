import type { Difference } from '../../parity/compare/difference.js';
import type { Outcome } from './checks.js';
import { type Content, html, type Markup } from './html.js';

export interface Section {
  readonly title: string;
  readonly body: Markup;
}

/** A speed target that is `missed` fails no run, so it does not look like a failure. */
export type Mark = Outcome | 'missed';

export const signs: Readonly<Record<Mark, string>> = {
  holds: '✓',
  fails: '✕',
  undecided: '?',
  missed: '!',
  'not run': '–',
};

/** A sign and a word, so that colour is never the only signal. */
export function badge(outcome: Mark, word: string = outcome): Markup {
  return html`<span class="badge" data-outcome="${outcome}"><span aria-hidden="true">${signs[outcome]}</span> ${word}</span>`;
}

export const codeBlock = (lines: readonly string[]): Markup =>
  html`<pre tabindex="0"><code>${lines.join('\n')}</code></pre>`;

export const paragraphs = (texts: readonly Content[]): Markup[] =>
  texts.map((text) => html`<p class="note">${text}</p>`);

/** Scrolls by itself on a narrow screen. The columns in `numeric` are set flush right. */
export function table(
  [head, ...rows]: readonly (readonly Content[])[],
  numeric: readonly number[] = [],
): Markup {
  const kind = (column: number): string => (numeric.includes(column) ? 'number' : 'text');
  return html`<div class="scrolls" tabindex="0"><table>
<thead><tr>${head.map((cell, column) => html`<th scope="col" class="${kind(column)}">${cell}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell, column) => html`<td class="${kind(column)}">${cell}</td>`)}</tr>`)}</tbody>
</table></div>`;
}

/** The side whose index is `rightSide` is marked as having the right answer. */
export function answers(
  { place, left, right }: Difference,
  sides: readonly string[],
  rightSide = -1,
): Markup {
  const mark = (side: number): Content => side === rightSide && html` ${badge('holds', 'right')}`;
  return html`<dl class="pairs answers">
<dt>at</dt><dd><code>${place}</code></dd>
<dt>${sides[0]}${mark(0)}</dt><dd><code>${left}</code></dd>
<dt>${sides[1]}${mark(1)}</dt><dd><code>${right}</code></dd></dl>`;
}

/** Words between backticks become code. */
export const prose = (text: string): Content =>
  text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? html`<code>${part}</code>` : part));
