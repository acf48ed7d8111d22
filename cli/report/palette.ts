/** Each colour on a light ground and on a dark one. */
const colours = {
  ground: ['#ffffff', '#0d1117'],
  panel: ['#f5f7f9', '#171d26'],
  line: ['#d5dbe1', '#343c47'],
  ink: ['#1c2128', '#e6edf3'],
  muted: ['#57606a', '#9da8b5'],
  good: ['#15703a', '#56d07a'],
  bad: ['#c2202d', '#ff8a84'],
  unsure: ['#845a00', '#e3b341'],
  modern: ['#0b63ce', '#62aeff'],
  legacy: ['#b84f00', '#ffa657'],
};

export const colour = (name: keyof typeof colours): string => `var(--${name})`;

const declared = (scheme: 0 | 1): string =>
  Object.entries(colours)
    .map(([name, pair]) => `--${name}:${pair[scheme]}`)
    .join(';');

export const paletteCss = `:root{${declared(0)}}@media (prefers-color-scheme:dark){:root{${declared(1)}}}`;
