import { toCode } from '../../../parity/calls/to-code.js';
import type { Difference } from '../../../parity/compare/difference.js';
import { isCytnx } from '../../../parity/cytnx/subject.js';
import { Ledger, type LedgerEntry } from '../../../parity/ledger/entry.js';
import { ledgerEntries } from '../../../parity/ledger/index.js';
import { planOf } from '../../../parity/ledger/plan.js';
import { judge } from '../../../parity/run/judge.js';
import { addTo, type Counts, type ParityReport } from '../../../parity/run/report.js';
import { reference } from '../../../parity/subjects/reference.js';
import { counted } from '../../../parity/text/words.js';
import { openLocalSubject } from '../../../subjects/open.js';
import type { Findings } from '../findings.js';
import { type Content, html, type Markup } from '../html.js';
import { answers, codeBlock, paragraphs, prose, type Section } from '../parts.js';

/** Legacy's answer to a witness and the right one. A user's entry is about other subjects, and has none. */
async function answersTo(entry: LedgerEntry): Promise<Difference | undefined> {
  if (!ledgerEntries.includes(entry)) return undefined;
  const legacy = await openLocalSubject('legacy');
  const plan = planOf(entry.witness, new Ledger([]));
  return (await judge({ first: legacy, second: reference, legacy }, plan)).finding?.difference;
}

function entryRow(id: string, excused: number, reason: string, body: Content): Markup {
  const count = excused > 0 ? counted(excused, 'step') : html`<span class="note">not seen</span>`;
  return html`<details class="entry"><summary><span>${count}</span><code>${id}</code><span>${prose(reason)}</span></summary><div>${body}</div></details>\n`;
}

async function witnessOf(entry: LedgerEntry): Promise<Content> {
  const difference = await answersTo(entry);
  return [
    codeBlock(toCode(entry.witness)),
    difference && answers(difference, ['legacy', 'right']),
    paragraphs([`Rule: ${entry.rule}. Calls: ${entry.calls.join(', ')}.`]),
  ];
}

function acceptedSection(
  parities: readonly ParityReport[],
  entries: readonly Pick<LedgerEntry, 'id' | 'reason' | 'witness'>[],
): Section | undefined {
  const own = entries.filter((entry) => ledgerEntries.every((ours) => ours !== entry));
  const rows = [...new Map(own.map((entry) => [entry.id, entry])).values()].map(({ id, reason, witness }) => {
    const counts = parities.map(({ steps }) => (Object.hasOwn(steps.excused, id) ? steps.excused[id] : 0));
    return entryRow(
      id,
      counts.reduce((sum, count) => sum + count, 0),
      reason,
      codeBlock(toCode(witness)),
    );
  });
  const about =
    "The differences that your ledger file accepts, and the number of steps on which each was seen. The newer build's values are checked on those steps too.";
  return rows.length === 0 ? undefined : { title: 'Known differences', body: html`<p>${about}</p>\n${rows}` };
}

export async function ledgerSection({
  ledger,
  accepted = [],
  parities = [],
}: Findings): Promise<Section | undefined> {
  if (ledger === undefined || parities.length === 0) return undefined;
  // Between two builds of Cytnx, our own entries excuse nothing.
  const areBuilds = parities.every(({ first, second }) => isCytnx(first) && isCytnx(second));
  if (areBuilds) return acceptedSection(parities, [...ledger, ...accepted]);
  if (ledger.length === 0)
    return {
      title: 'Known differences',
      body: html`<p>The list of known differences (the ledger) was switched off, so every difference counts as a failure.</p>`,
    };
  const excused: Counts = Object.create(null);
  for (const { steps } of parities)
    for (const [id, count] of Object.entries(steps.excused)) addTo(excused, id, count);
  const ids = new Set([...ledger.map(({ id }) => id), ...Object.keys(excused)]);
  const rows: Markup[] = [];
  for (const id of [...ids].sort((a, b) => (excused[b] ?? 0) - (excused[a] ?? 0))) {
    const entry = ledger.find((candidate) => candidate.id === id);
    const body = entry ? await witnessOf(entry) : 'Its example is in the ledger file that the run was given.';
    rows.push(entryRow(id, excused[id] ?? 0, entry?.reason ?? 'An entry of your own.', body));
  }
  return {
    title: 'Known differences',
    body: html`<p>This list, the ledger, says where modern is meant to differ from legacy. Such a step passes only if one side does what legacy does and the other gives the right answer. This run saw ${Object.keys(excused).length} of the ${ids.size} entries. Open one for an example.</p>\n${rows}`,
  };
}
