import { basename } from 'node:path';
import type { Obstacle } from '../../../migration/report.js';
import { rightAnswer } from '../../../parity/run/judge.js';
import type { ReplayReport } from '../../../parity/run/replay.js';
import type { Failure } from '../../../parity/run/report.js';
import { passesAloneNote, replayCommand } from '../../../parity/text/parity.js';
import { counted, figure } from '../../../parity/text/words.js';
import type { Findings } from '../findings.js';
import { type Content, html, type Markup } from '../html.js';
import { answers, codeBlock, paragraphs, type Section } from '../parts.js';

const mostShown = 200;

const card = (title: string, body: Content): Markup =>
  html`<article class="card failure" data-outcome="fails"><h3>${title}</h3>${body}</article>\n`;

/** A failure's program, the answers, and how to run it again. */
export function failureBody(failure: Failure): Content {
  const { sides, steps, shrunkFrom, seed, occurrences, code, difference, pythonFile } = failure;
  const replay = replayCommand(failure);
  const rightSide = sides[0] === rightAnswer ? rightAnswer : failure.referenceAgreesWith;
  return [
    paragraphs([
      `${sides[0]} and ${sides[1]} differ at step ${steps.length}. Met in ${counted(occurrences, 'program')}, shrunk from ${counted(shrunkFrom, 'step')}, seed ${seed}.`,
    ]),
    codeBlock(code),
    answers(difference, sides, sides.indexOf(rightSide ?? '')),
    failure.alike.length > 0 && paragraphs([`Likewise: ${failure.alike.join('; ')}.`]),
    failure.passesAlone === true && paragraphs([passesAloneNote]),
    pythonFile !== undefined && paragraphs([html`Python: <code>${pythonFile}</code>`]),
    replay !== undefined && paragraphs([html`Replay: <code>${replay}</code>`]),
  ];
}

const replayFailures = ({ subject, failures }: ReplayReport): Markup[] =>
  failures.map(({ file, program, step, code, difference }) =>
    card(`${subject} leaves ${program} (${basename(file)}) at step ${step}`, [
      codeBlock(code),
      answers(difference, ['recorded', subject]),
    ]),
  );

const obstacleCard = (gate: string, { against, file, line, message, detail }: Obstacle): Markup =>
  card(`${gate}: ${against}`, [
    html`<p><code>${file}:${line}</code> ${message}</p>`,
    detail !== undefined && codeBlock(detail),
  ]);

export function failuresSection({ replays, parities, bench, verify }: Findings): Section | undefined {
  const cards = [
    replays?.flatMap(replayFailures),
    parities?.flatMap(({ failures }) =>
      failures.filter((one) => one.class === undefined).map((one) => card(one.cause, failureBody(one))),
    ),
    bench?.failures.map(({ case: name, subject, message }) =>
      card(`${name} on ${subject}`, codeBlock([message])),
    ),
    verify?.steps.flatMap(({ step, gates }) =>
      gates.flatMap(({ gate, obstacles }) =>
        obstacles.map((at) => obstacleCard(`Step ${step}, ${gate}`, at)),
      ),
    ),
  ].flatMap((some) => some ?? []);
  if (cards.length === 0) return undefined;
  const more = cards.length - mostShown;
  return {
    title: 'Failures',
    body: html`${cards.slice(0, mostShown)}${more > 0 && html`<p>And ${figure(more)} more; <code>--json</code> lists them all.</p>`}`,
  };
}
