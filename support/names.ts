import { closest } from 'fastest-levenshtein';

/** Finds a name whatever its case; when there is none, the hint names the nearest. */
export function nearestName<Name extends string>(
  typed: string,
  names: readonly Name[],
): { match?: Name; hint?: string } {
  const exact = names.find((name) => name === typed);
  if (exact !== undefined) return { match: exact };
  const folded = names.map((name) => name.toLowerCase());
  const wanted = typed.trim().toLowerCase().slice(0, 100);
  if (folded.includes(wanted)) return { match: names[folded.indexOf(wanted)] };
  return { hint: `Did you mean ${names[folded.indexOf(closest(wanted, folded))]}?` };
}
