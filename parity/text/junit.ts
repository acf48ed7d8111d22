import { distinct } from '../calls/index.js';
import { unfolded } from '../run/fold.js';
import { repertoireOf } from '../run/repertoire.js';
import { type ParityReport, total } from '../run/report.js';
import { describeFailure, parityVerdict } from './parity.js';
import { counted, harmless } from './words.js';

// XML has no spelling at all for control characters, lone surrogates and the two non-characters.
const escaped = (text: string): string =>
  harmless(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** One test for each call, and one for the run as a whole. */
export function toJunit(report: ParityReport): string {
  const { first, second, failures, coverage, holds, seconds } = report;
  const suite = escaped(`${first} against ${second}`);
  const couldNotTell = !holds && failures.length === 0;
  const cases = distinct(repertoireOf(report)).map(({ id }) => {
    const own = unfolded(failures).filter(({ call }) => call === id);
    const steps = total(coverage.dtypes[id] ?? {});
    if (own.length > 0) {
      const message = escaped(own.map(({ cause }) => cause).join('; '));
      return {
        id,
        body: `<failure message="${message}">${escaped(own.map(describeFailure).join('\n\n'))}</failure>`,
      };
    }
    return {
      id,
      body:
        steps === 0
          ? '<skipped message="not reached"/>'
          : `<system-out>${counted(steps, 'step')}</system-out>`,
    };
  });
  cases.push({
    id: 'the run',
    body: couldNotTell ? `<error message="${escaped(parityVerdict(report))}"/>` : '',
  });
  const having = (tag: string): number => cases.filter(({ body }) => body.startsWith(`<${tag}`)).length;
  const counts = `tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}" skipped="${having('skipped')}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites><testsuite name="${suite}" ${counts} time="${seconds.toFixed(3)}">`,
    ...cases.map(({ id, body }) => `  <testcase classname="${suite}" name="${id}">${body}</testcase>`),
    '</testsuite></testsuites>\n',
  ].join('\n');
}
