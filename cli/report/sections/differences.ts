import type { Failure } from '../../../parity/run/report.js';
import { callsOf, classNames, dtypesOf, sortedGroups } from '../../../parity/text/groups.js';
import { figure, firstFew } from '../../../parity/text/words.js';
import type { Outcome } from '../checks.js';
import type { Findings } from '../findings.js';
import { type Content, html, type Markup } from '../html.js';
import { badge, paragraphs, prose, type Section, table } from '../parts.js';
import { failureBody } from './failures.js';

const anchorOf = (index: number): string => `group-${index + 1}`;

function outcomeOf(group: Failure): Outcome {
  if (group.class === 'regression') return 'fails';
  return group.class === 'wrong in both' ? 'not run' : group.accepted ? 'holds' : 'undecided';
}

function indexRow(group: Failure, index: number): Content[] {
  const { cause, accepted, occurrences } = group;
  return [
    badge(outcomeOf(group), `${accepted ? 'accepted ' : ''}${group.class}`),
    html`<a href="#${anchorOf(index)}">${prose(cause)}</a>`,
    firstFew(callsOf(group)),
    figure(occurrences),
  ];
}

function partBody(part: Failure): Content {
  const lists = Object.entries({ Calls: callsOf(part), Dtypes: dtypesOf(part) });
  return [
    failureBody(part),
    paragraphs(lists.flatMap(([name, items]) => (items.length === 0 ? [] : `${name}: ${items.join(', ')}.`))),
  ];
}

function groupCard(group: Failure, index: number): Markup {
  const body =
    group.parts?.map((part) => html`<h4>${prose(part.cause)}</h4>${partBody(part)}`) ?? partBody(group);
  return html`<article class="card failure" data-outcome="${outcomeOf(group)}" id="${anchorOf(index)}"><h3>${group.class}: ${prose(group.cause)}</h3>${body}</article>\n`;
}

/** The index of what differs between two builds, and then each group's programs. */
export function differencesSection({ parities = [] }: Findings): Section | undefined {
  const sorted = parities.flatMap(sortedGroups);
  const groups = sorted.flatMap(([, members]) => members);
  if (groups.length === 0) return undefined;
  const legend = sorted
    .map(([name]) => `${classNames[name].heading}: ${classNames[name].meaning}.`)
    .join(' ');
  const index = table([['Class', 'Difference', 'Calls', 'Programs'], ...groups.map(indexRow)], [3]);
  return { title: 'Differences', body: html`${index}${paragraphs([legend])}\n${groups.map(groupCard)}` };
}
