import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { colour } from '../palette.js';

/** Draws one SVG element without a browser. Its colours are the palette's. */
export function draw(options: PlotOptions, fontSize = 12): Element {
  const svg = plot({ ...options, document: parseHTML('<html></html>').document, figure: false });
  svg.setAttribute('role', 'img');
  // Plot's own `style` option assigns a property that linkedom lacks.
  svg.setAttribute('style', `font-size:${fontSize}px;color:${colour('ink')}`);
  return svg;
}
