import { type Check, headline, overallOutcome } from './checks.js';
import type { Findings, Origin } from './findings.js';
import { html, type Markup } from './html.js';
import { badge, paragraphs, type Section, signs } from './parts.js';
import { checklistSection } from './sections/checklist.js';
import { coverageSection } from './sections/coverage.js';
import { differencesSection } from './sections/differences.js';
import { failuresSection } from './sections/failures.js';
import { ledgerSection } from './sections/ledger.js';
import { style } from './style.js';

/** Should any text ever get through as markup, it can neither run nor fetch. */
const policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** The plotting library is slow to load, so only a page that has plots loads it. */
async function sectionsOf(findings: Findings): Promise<Section[]> {
  const { bench, verify } = findings;
  return [
    differencesSection(findings),
    failuresSection(findings),
    bench && (await import('./sections/benchmarks.js')).benchmarksSection(bench),
    verify && checklistSection(findings),
    verify?.measurements && (await import('./sections/measures.js')).measuresSection(verify.measurements),
    coverageSection(findings),
    await ledgerSection(findings),
    // Where no gate ran, it is no result.
    verify ? undefined : checklistSection(findings),
  ].filter((section) => section !== undefined);
}

const checkRow = ({ name, outcome, summary, notes }: Check): Markup =>
  html`<li>${badge(outcome)}<strong>${name}</strong><div><p>${summary}</p>${paragraphs(notes)}</div></li>`;

const anchor = ({ title }: Section): string => title.toLowerCase().replaceAll(' ', '-');

/** One HTML page with no script, that needs no other file. */
export async function renderPage(findings: Findings, { command, time }: Origin): Promise<string> {
  const { checks } = findings;
  const outcome = overallOutcome(checks);
  const sections = await sectionsOf(findings);
  const stamp = time.toISOString();
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${headline(checks)} | tensorshift</title>
<style>${style}</style>
</head>
<body>
<header data-outcome="${outcome}">
<h1><span aria-hidden="true">${signs[outcome]}</span> ${headline(checks)}</h1>
<p class="note"><code>${command}</code> at <time datetime="${stamp}">${stamp.slice(0, 19).replace('T', ' ')} UTC</time>. The page shows this run alone.</p>
<ul class="checks">${checks.map(checkRow)}</ul>
</header>
${sections.length > 1 && html`<nav>${sections.map((section) => html`<a href="#${anchor(section)}">${section.title}</a> `)}</nav>`}
<main>
${sections.map((section) => html`<section id="${anchor(section)}"><h2>${section.title}</h2>\n${section.body}</section>\n`)}
</main>
</body>
</html>
`.source;
}
