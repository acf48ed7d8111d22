import type { ChecklistItem, GateResult } from '../../../migration/report.js';
import { commandLine } from '../../../parity/text/words.js';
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
${resolves.length > 0 && paragraphs([`Resolves ${resolves.length} of the ledger's entries.`])}${gates && gateDetails(gates)}</div>
<div class="gates">${marks ?? badge('not run', 'gates not run')}</div></div>\n`;
}

export function checklistSection({ checklist, verify }: Findings): Section | undefined {
  if (checklist === undefined) return undefined;
  const key =
    verify === undefined
      ? html`This run did not try the gates. <code>${commandLine('migrate', ['verify'])}</code> does.`
      : html`Each gate is marked ${badge('holds', 'passed')}, ${badge('fails', 'failed')} or ${badge('not run')}.`;
  return {
    title: 'Checklist',
    body: html`<p>The steps from legacy to modern. Each has four gates: types, probes, parity and benchmark. ${key}</p>
${checklist.map((item) => stepRow(item, verify?.steps.find(({ step }) => step === item.step)?.gates))}`,
  };
}
