import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** Draws one SVG element without a browser. Its text takes the colour of what surrounds it. */
export function draw(options: PlotOptions): Element {
  const svg = plot({ ...options, document: parseHTML('').document, figure: false });
  svg.setAttribute('role', 'img');
  return svg;
}
