import { text } from '@observablehq/plot';
import type { BenchReport, CaseSummary, Result } from '../../../bench/results.js';
import { Markup } from '../html.js';
import { draw } from './draw.js';
import { duration, timeMarks, timeScale, widthOf } from './times.js';

export const caseTitle = ({ adapter }: BenchReport, { name, device }: CaseSummary): string =>
  device === 'gpu' && adapter?.software ? `${name} (software adapter)` : name;

/** A plot's text shrinks with it, so a narrow screen gets a drawing of its own. */
const formats = {
  wide: { width: 880, mostLabels: 10 },
  narrow: { width: 268, mostLabels: 4 },
};

/** One case, with a row for each subject. */
export function casePlot(name: string, results: readonly Result[], format: keyof typeof formats): Markup {
  const { width, mostLabels } = formats[format];
  const said = results.map(({ subject, medianMs }) => `${subject} ${duration(medianMs)}`);
  const marginLeft = Math.max(112, 12 + widthOf(results.map(({ subject }) => subject)));
  const svg = draw({
    ariaLabel: `Median times of ${name}: ${said.join(', ')}`,
    width: width + marginLeft,
    height: 28 + 22 * results.length,
    marginTop: 2,
    marginBottom: 24,
    marginLeft,
    marginRight: 66,
    x: timeScale(results, mostLabels),
    y: { domain: results.map(({ subject }) => subject), label: null, tickSize: 0, tickPadding: 10 },
    marks: [
      ...timeMarks(results, 'subject'),
      text(results, {
        y: 'subject',
        text: ({ medianMs }: Result) => duration(medianMs),
        frameAnchor: 'right',
        dx: 64,
      }),
    ],
  });
  return new Markup(svg.outerHTML);
}
