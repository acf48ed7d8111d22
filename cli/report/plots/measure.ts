import { dot, lineY, ruleY, text } from '@observablehq/plot';
import type { Figures } from '../../../migration/report.js';
import { Markup } from '../html.js';
import { colour } from '../palette.js';
import { draw } from './draw.js';

export interface Measure {
  readonly title: string;
  of(figures: Figures): number;
}

export const shown = (value: number): string =>
  value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 2 : 0 });

/** One measure over the steps, from zero up, with its first and last value written out. */
export function measurePlot({ title, of }: Measure, figures: readonly Figures[]): Markup {
  const ends = [figures[0], figures[figures.length - 1]];
  const place = { x: 'step', y: of };
  const svg = draw({
    ariaLabel: `${title}: from ${ends.map((at) => `${shown(of(at))} at step ${at.step}`).join(' to ')}`,
    width: 380,
    height: 170,
    marginLeft: 50,
    x: {
      type: 'point',
      label: 'step',
      labelAnchor: 'left',
      labelOffset: 18,
      tickSize: 0,
      tickPadding: 7,
      padding: 0.8,
    },
    y: { zero: true, nice: true, grid: true, ticks: 4, label: null, tickSize: 0 },
    marks: [
      ruleY([0], { stroke: colour('line') }),
      lineY(figures, { ...place, stroke: colour('modern') }),
      dot(figures, { ...place, fill: colour('modern') }),
      text(ends, { ...place, text: (at: Figures) => shown(of(at)), dy: -12, fontWeight: 600 }),
    ],
  });
  return new Markup(svg.outerHTML);
}
