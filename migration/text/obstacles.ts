import { join } from 'node:path';
import { figure } from '../../parity/text/words.js';
import type { Obstacle } from '../report.js';

export const indented = (lines: readonly string[], by = '  '): string[] =>
  lines.flatMap((text) => text.split('\n')).map((line) => line && by + line);

/** Paths are given from `folder`, so that a terminal or an editor can follow them. */
function linesOf({ file, line, message, detail = [], suspects = [] }: Obstacle, folder: string): string[] {
  const place =
    file === undefined || suspects.length > 0 ? '' : `${join(folder, file)}${line ? `:${line}` : ''}  `;
  const edits = suspects.map((suspect) => join(folder, suspect));
  return [
    place + message,
    ...indented(detail, '    '),
    ...(edits.length > 0 ? ['Edited lines that this runs:', ...indented(edits, '    ')] : []),
  ];
}

/** Grouped under the claims that they break. */
export function describeObstacles(obstacles: readonly Obstacle[], folder = '', mostEach = 40): string[] {
  return [...new Set(obstacles.map(({ against }) => against))].flatMap((claim) => {
    const all = obstacles.filter(({ against }) => against === claim);
    const more =
      all.length > mostEach ? [`And ${figure(all.length - mostEach)} more; --json lists them all.`] : [];
    return [
      '',
      `Not yet true: ${claim}`,
      ...indented([...all.slice(0, mostEach).flatMap((one) => linesOf(one, folder)), ...more]),
    ];
  });
}
