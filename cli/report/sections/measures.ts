import type { Measurements } from '../../../migration/report.js';
import { html } from '../html.js';
import { paragraphs, type Section, table } from '../parts.js';
import { type Measure, measurePlot, shown } from '../plots/measure.js';

const measures: readonly Measure[] = [
  { title: 'Own lines of code', of: (at) => at.ownLines },
  { title: 'Lines, with adopted modules', of: (at) => at.ownLines + at.adoptedLines },
  { title: 'Type check, in seconds', of: (at) => at.typeCheckSeconds },
  { title: 'Unchecked casts', of: (at) => at.uncheckedCasts },
  { title: 'Public mutable fields', of: (at) => at.publicMutableFields },
  { title: 'Ledger entries left', of: (at) => at.ledgerEntriesLeft },
  { title: 'Writing an element, in ns', of: (at) => at.writeNanoseconds },
  { title: 'Reading an element, in ns', of: (at) => at.readNanoseconds },
];

export function measuresSection({ figures, machine }: Measurements): Section {
  const plots = measures.map(
    (measure) =>
      html`<figure class="card"><figcaption><h3>${measure.title}</h3></figcaption>${measurePlot(measure, figures)}</figure>\n`,
  );
  const rows = [
    ['Step', ...measures.map(({ title }) => title)],
    ...figures.map((at) => [at.step, ...measures.map(({ of }) => shown(of(at)))]),
  ];
  return {
    title: 'Measures',
    body: html`<p>The proposal's claims, measured after each step. Step 0 is legacy, and lower is better.</p>
<div class="cards">${plots}</div>${paragraphs([`Measured on ${machine}.`])}
<details><summary>All measures, as a table</summary>${table(rows, [...rows[0].keys()])}</details>`,
  };
}
