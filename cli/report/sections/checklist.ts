import type { ChecklistItem, GateResult } from '../../../migration/report.js';
import { commandLine, counted } from '../../../parity/text/words.js';
import type { Outcome } from '../checks.js';
import type { Findings } from '../findings.js';
import { html, type Markup } from '../html.js';
import { badge, paragraphs, prose, type Section } from '../parts.js';

const outcomes: Readonly<Record<GateResult['outcome'], Outcome>> = {
  passed: 'holds',
  failed: 'fails',
  'not run': 'not run',
};

function gateDetails(gates: readonly GateResult[]): Markup {
  const rows = gates.map(
    ({ gate, outcome, summary, skipped }) =>
      html`<dt>${gate}, ${outcome}</dt><dd>${[summary, ...skipped.map((skip) => `Skipped: ${skip}`)].join('\n')}</dd>`,
  );
  return html`<details class="note"><summary>What the gates checked</summary><dl class="pairs">${rows}</dl></details>`;
}

function stepRow({ step, title, why, resolves }: ChecklistItem, gates?: readonly GateResult[]): Markup {
  const marks = gates?.map(({ gate, outcome }) => badge(outcomes[outcome], gate));
  return html`<div class="step"><b>${step}</b>
<div><strong>${prose(title)}</strong><p>${prose(why)}</p>
${resolves.length > 0 && paragraphs([`Mends ${counted(resolves.length, 'known fault')} of legacy.`])}${gates && gateDetails(gates)}</div>
${marks && html`<div class="gates">${marks}</div>`}</div>\n`;
}

export function checklistSection({ checklist, verify }: Findings): Section | undefined {
  if (checklist === undefined) return undefined;
  const gatesOf = ({ step }: ChecklistItem): readonly GateResult[] | undefined =>
    verify?.steps.find((ran) => ran.step === step)?.gates;
  const key =
    verify === undefined
      ? html`<code>${commandLine('migrate', ['verify'])}</code> checks our solution of each; this run did not.`
      : html`Each passes four checks, called gates, which are marked ${badge('holds', 'passed')}, ${badge('fails', 'failed')} or ${badge('not run')}.`;
  const shown = verify === undefined ? checklist : checklist.filter(gatesOf);
  return {
    title: 'Checklist',
    body: html`<p>${shown.length < checklist.length ? `${shown.length} of the` : 'The'} ten steps from legacy to modern. ${key}</p>
${shown.map((item) => stepRow(item, gatesOf(item)))}`,
  };
}
