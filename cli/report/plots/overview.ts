import { dot, gridY, type Markish, text } from '@observablehq/plot';
import type { BenchReport, CaseSummary } from '../../../bench/results.js';
import { describeMachine } from '../../../bench/text.js';
import { UsageError } from '../../../support/usage-error.js';
import { colour, paletteCss } from '../palette.js';
import { speedUp } from '../speed-up.js';
import { caseTitle } from './case.js';
import { draw } from './draw.js';
import { lookOf, markSize, timeMarks, timeScale, widthOf } from './times.js';

const namespace = 'http://www.w3.org/2000/svg';
const width = 830;
const edge = 18;

/** Every case in one SVG file. It paints its own ground, so it is legible on a page of either colour. */
export function overviewSvg(report: BenchReport): string {
  const { cases, results, machine, quick } = report;
  if (results.length === 0)
    throw new UsageError('bench --svg: `scaling` alone has no times to plot. Name a case too.');
  const subjects = [...new Set(results.map(({ subject }) => subject))];
  const titles = new Map(cases.map((summary) => [summary.name, caseTitle(report, summary)]));
  const keyWidth = Math.max(150, 30 + widthOf(subjects));
  const keysInRow = Math.max(1, Math.floor((width - 2 * edge) / keyWidth));
  const marginTop = 68 + 20 * Math.ceil(subjects.length / keysInRow);
  const marginLeft = 2 * edge + widthOf([...titles.values()]);
  const [marginRight, marginBottom] = [160, 56];
  const height = marginTop + 32 * cases.length + marginBottom;
  const at = (x: number, y: number) =>
    ({ frameAnchor: 'top-left', dx: x - marginLeft, dy: y - marginTop }) as const;
  const label = (words: string, x: number, y: number, options = {}): Markish =>
    text([words], { ...at(x, y), lineAnchor: 'middle', ...options });
  const key = subjects.flatMap((subject, index) => {
    const [x, y] = [edge + keyWidth * (index % keysInRow), 52 + 20 * Math.floor(index / keysInRow)];
    return [
      dot([0], { ...at(x + 6, y), x: null, y: null, ...lookOf(subject, subjects), ...markSize }),
      label(subject, x + 17, y),
    ];
  });
  const heading = 'Median time of one call, on a log scale: further left is faster';
  const svg = draw(
    {
      ariaLabel: heading,
      ...{ width, height, marginTop, marginRight, marginBottom, marginLeft },
      x: timeScale(results, 9),
      y: {
        domain: [...titles.keys()],
        tickFormat: (name) => titles.get(name),
        label: null,
        tickSize: 0,
        tickPadding: 12,
      },
      marks: [
        gridY(),
        ...timeMarks(results, 'case'),
        label(heading, edge, 24, { fontSize: 15, fontWeight: 600 }),
        ...key,
        label('modern against legacy', width - edge, marginTop - 8, {
          textAnchor: 'end',
          fill: colour('muted'),
        }),
        text(cases, {
          y: 'name',
          text: ({ name }: CaseSummary) => speedUp(results, name),
          frameAnchor: 'right',
          dx: marginRight - edge,
        }),
        label(
          `Lines are intervals of the median. ${describeMachine(machine)}${quick ? ', quick run' : ''}.`,
          edge,
          height - edge,
          {
            fontSize: 11,
            fill: colour('muted'),
          },
        ),
      ],
    },
    13,
  );
  // A mark would be drawn over the axes.
  const ground = svg.ownerDocument.createElementNS(namespace, 'rect');
  const box = { x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 6 };
  for (const [name, value] of Object.entries({ ...box, fill: colour('ground'), stroke: colour('line') }))
    ground.setAttribute(name, String(value));
  svg.prepend(ground);
  svg.setAttribute('xmlns', namespace);
  svg.querySelector('style')?.append(paletteCss);
  return `${svg.outerHTML}\n`;
}
