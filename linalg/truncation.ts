// Which singular values to keep. It knows nothing of how they were found.

export interface Truncation {
  readonly keepdim: number;
  readonly err: number;
  readonly mindim: number;
  /** So many of each sector are kept whatever the rest says. They count towards `keepdim` and `mindim`. */
  readonly reserved: readonly number[];
  /** Whether values equal to the last one kept are kept too, so that no sector is favoured. */
  readonly keepTies: boolean;
}

/** How many to keep of each sector, whose values descend, and all that are dropped, descending. */
export function truncate(
  sectors: readonly Float64Array[],
  { keepdim, err, mindim, reserved, keepTies }: Truncation,
): { counts: number[]; dropped: Float64Array } {
  const counts = sectors.map(({ length }, sector) => Math.min(length, reserved[sector]));
  const taken = counts.reduce((sum, count) => sum + count, 0);
  const rest = sectors
    .flatMap((values, sector) => Array.from(values.subarray(counts[sector]), (value) => ({ value, sector })))
    .sort((first, second) => second.value - first.value);

  let kept = Math.max(0, Math.min(keepdim - taken, rest.length));
  while (kept > Math.max(0, Math.max(mindim, 1) - taken) && rest[kept - 1].value < err) kept--;
  while (keepTies && kept > 0 && rest[kept]?.value === rest[kept - 1].value) kept++;

  for (const { sector } of rest.slice(0, kept)) counts[sector]++;
  return { counts, dropped: Float64Array.from(rest.slice(kept), ({ value }) => value) };
}
