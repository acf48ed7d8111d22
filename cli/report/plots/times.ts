import { dot, type Markish, ruleY, type ScaleOptions, type SymbolName } from '@observablehq/plot';
import { kindOf } from '../../../bench/cases/case.js';
import type { Result } from '../../../bench/results.js';
import { colour } from '../palette.js';

interface Look {
  readonly symbol: SymbolName;
  readonly stroke: string;
  readonly fill: string;
}

const solid = (symbol: SymbolName, stroke: string): Look => ({ symbol, stroke, fill: stroke });
const hollow = (symbol: SymbolName, stroke: string): Look => ({ symbol, stroke, fill: 'none' });

/** Each subject has a shape of its own as well as a colour. */
const looks = new Map<string, Look>([
  ['raw', hollow('plus', colour('ink'))],
  ['legacy', solid('square', colour('legacy'))],
  ['modern', solid('circle', colour('modern'))],
  ['modern-typed', hollow('circle', colour('modern'))],
  ['modern-rows', hollow('diamond2', colour('modern'))],
  ['modern-arena', solid('star', colour('modern'))],
  ['modern-arena-typed', hollow('star', colour('modern'))],
  ['modern-no-lapack', hollow('triangle', colour('modern'))],
  ['numpy', solid('triangle', colour('good'))],
  ['cytnx', solid('diamond', colour('unsure'))],
  ['ndarray', hollow('triangle', colour('muted'))],
  ['numpy-ts', hollow('times', colour('muted'))],
  ['legacy-webgpu', hollow('square', colour('legacy'))],
  ['modern-webgpu', solid('diamond2', colour('modern'))],
]);

const furtherSymbols: readonly SymbolName[] = ['wye', 'cross', 'square2', 'triangle2'];

/** Builds of one library share its colour. `subjects` are all those in the plot. */
export function lookOf(subject: string, subjects: readonly string[]): Look {
  const look = looks.get(kindOf(subject)) ?? hollow('star', colour('muted'));
  const build = subjects.filter((other) => kindOf(other) === kindOf(subject)).indexOf(subject);
  return build === 0 ? look : hollow(furtherSymbols[(build - 1) % furtherSymbols.length], look.stroke);
}

/** About how many pixels the longest of these names takes. A build's name holds a path. */
export const widthOf = (names: readonly string[]): number =>
  7 * Math.max(...names.map(({ length }) => length));

export const markSize = { r: 4.5, strokeWidth: 1.5 };

/** A mark at each median and a line over its interval, in the row named by `y`. */
export function timeMarks(results: readonly Result[], y: 'case' | 'subject'): Markish[] {
  const subjects = [...new Set(results.map(({ subject }) => subject))];
  return subjects.flatMap((subject) => {
    const own = results.filter((result) => result.subject === subject);
    const look = lookOf(subject, subjects);
    // In a shared row, our designs stand above the line and the others below, so that fewer marks are hidden.
    const dy = y === 'subject' ? 0 : /^(legacy|modern)/.test(subject) ? -5 : 6;
    return [
      ruleY(own, {
        y,
        dy,
        x1: ({ intervalMs }: Result) => intervalMs.low,
        x2: ({ intervalMs }: Result) => intervalMs.high,
        stroke: look.stroke,
        strokeWidth: 1.5,
      }),
      dot(own, { y, dy, x: 'medianMs', ...look, ...markSize }),
    ];
  });
}

export function duration(ms: number): string {
  const [amount, unit] = ms >= 1000 ? [ms / 1000, 's'] : ms >= 0.1 ? [ms, 'ms'] : [ms * 1000, 'µs'];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

/** A log scale over whole powers of ten. */
export function timeScale(results: readonly Result[], mostLabels: number): ScaleOptions {
  const powers = results.flatMap(({ intervalMs: { low, high } }) => [low, high].map(Math.log10));
  const least = Math.floor(Math.min(...powers.filter(Number.isFinite)));
  const span = Math.max(1, Math.ceil(Math.max(...powers)) - least);
  const ticks = Array.from({ length: span + 1 }, (_, index) => 10 ** (least + index));
  return {
    type: 'log',
    domain: [ticks[0], ticks[span]],
    ticks,
    tickFormat: (ms: number) =>
      ticks.indexOf(ms) % Math.ceil(ticks.length / mostLabels) === 0 ? duration(ms) : '',
    tickSize: 0,
    grid: true,
    label: null,
  };
}
