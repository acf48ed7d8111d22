import { diffArrays } from 'diff';
import type { Tree } from '../sources.js';
import { pathsIn } from './tree.js';

/** Lines `start` to `end` of the old text become `lines`, which begin at `at` in the new one. From 0. */
export interface Edit {
  readonly start: number;
  end: number;
  readonly at: number;
  readonly lines: string[];
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export function editsBetween(before: string, after: string): Edit[] {
  const edits: Edit[] = [];
  let [start, at] = [0, 0];
  for (const { added, removed, value } of diffArrays(linesOf(before), linesOf(after))) {
    if (added || removed) {
      if (edits.at(-1)?.end !== start) edits.push({ start, end: start, at, lines: [] });
      const edit = edits[edits.length - 1];
      if (added) edit.lines.push(...value);
      else edit.end += value.length;
    }
    if (!added) start += value.length;
    if (!removed) at += value.length;
  }
  return edits;
}

/** Edits of the two sides that overlap or touch. */
interface Region {
  readonly start: number;
  end: number;
  readonly sides: readonly [Edit[], Edit[]];
}

function regionsOf(...sides: [Edit[], Edit[]]): Region[] {
  const regions: Region[] = [];
  const all = sides.flatMap((edits, side) => edits.map((edit) => ({ edit, side })));
  for (const { edit, side } of all.sort((a, b) => a.edit.start - b.edit.start)) {
    if ((regions.at(-1)?.end ?? -1) < edit.start)
      regions.push({ start: edit.start, end: edit.end, sides: [[], []] });
    const region = regions[regions.length - 1];
    region.end = Math.max(region.end, edit.end);
    region.sides[side].push(edit);
  }
  return regions;
}

function textOf(base: readonly string[], { start, end }: Region, edits: readonly Edit[]): string {
  const kept = (index: number, until: number): string[] => base.slice(edits[index - 1]?.end ?? start, until);
  return [
    ...edits.flatMap((edit, i) => [...kept(i, edit.start), ...edit.lines]),
    ...kept(edits.length, end),
  ].join('');
}

export const conflictMarker = /^<<<<<<< /m;

/** Conflicts are marked as git marks them, and listed by their line in `edited`. */
function mergeText(base: string, edited: string, stepped: string): { text: string; lines: number[] } {
  const baseLines = linesOf(base);
  const whole = (part: string): string => (part === '' || part.endsWith('\n') ? part : `${part}\n`);
  const lines: number[] = [];
  let [text, done] = ['', 0];
  for (const region of regionsOf(editsBetween(base, edited), editsBetween(base, stepped))) {
    const [ours, theirs] = region.sides.map((edits) => textOf(baseLines, region, edits));
    text += baseLines.slice(done, region.start).join('');
    done = region.end;
    if (region.sides[1].length === 0 || ours === theirs) text += ours;
    else if (region.sides[0].length === 0) text += theirs;
    else {
      text += `<<<<<<< the edit\n${whole(ours)}=======\n${whole(theirs)}>>>>>>> the step\n`;
      lines.push(region.sides[0][0].at + 1);
    }
  }
  return { text: text + baseLines.slice(done).join(''), lines };
}

export interface Conflict {
  readonly file: string;
  /** In the edited file. */
  readonly line?: number;
  readonly kind: 'both change it' | 'the step deletes it' | 'the step changes a deleted file';
}

/** Makes a step's change, from `base` to `stepped`, in an edited `base`. Where one side deletes, the step wins. */
export function mergeTrees(base: Tree, edited: Tree, stepped: Tree): { tree: Tree; conflicts: Conflict[] } {
  const tree = new Map<string, string>();
  const conflicts: Conflict[] = [];
  function merge(file: string): string | undefined {
    const [old, ours, theirs] = [base, edited, stepped].map((side) => side.get(file));
    if (ours === old) return theirs;
    if (theirs === old || theirs === ours) return ours;
    if (ours === undefined) conflicts.push({ file, kind: 'the step changes a deleted file' });
    else if (theirs === undefined)
      conflicts.push({
        file,
        line: (editsBetween(old ?? '', ours)[0]?.at ?? 0) + 1,
        kind: 'the step deletes it',
      });
    else {
      const { text, lines } = mergeText(old ?? '', ours, theirs);
      for (const line of lines) conflicts.push({ file, line, kind: 'both change it' });
      return text;
    }
    return theirs;
  }
  for (const file of pathsIn(base, edited, stepped)) {
    const text = merge(file);
    if (text !== undefined) tree.set(file, text);
  }
  return { tree, conflicts };
}
