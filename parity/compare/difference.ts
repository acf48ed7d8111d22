export const aspects = [
  'refusal',
  'fault',
  'leak',
  'variable',
  'dtype',
  'shape',
  'layout',
  'capacity',
  'value',
] as const;

/** The first place where two observations part. */
export interface Difference {
  readonly aspect: (typeof aspects)[number];
  /** As in `c[0, 1]` or `c.dtype()`. */
  readonly place: string;
  readonly left: string;
  readonly right: string;
}

export function differenceIn(
  aspect: Difference['aspect'],
  place: string,
  left: unknown,
  right: unknown,
): Difference | undefined {
  if (left === right) return undefined;
  const [leftText, rightText] = [left, right].map((side) =>
    typeof side === 'string' ? side : (JSON.stringify(side) ?? 'none'),
  );
  return leftText === rightText ? undefined : { aspect, place, left: leftText, right: rightText };
}
