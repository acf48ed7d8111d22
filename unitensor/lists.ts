export function range(length: number): number[] {
  const items: number[] = [];
  for (let index = 0; index < length; index++) items.push(index);
  return items;
}

export function pick<Item>(items: readonly Item[], places: readonly number[]): Item[] {
  return places.map((place) => items[place]);
}

/** The axes below `rank` that are not among `axes`. */
export function otherAxes(rank: number, axes: readonly number[]): number[] {
  return range(rank).filter((axis) => !axes.includes(axis));
}

export function sameItems<Item>(first: readonly Item[], second: readonly Item[]): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** Lexicographic order, for lists of one length. */
export function compareLists(first: readonly number[], second: readonly number[]): number {
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return first[at] - second[at];
  return 0;
}

export function inverse(permutation: readonly number[]): number[] {
  return permutation.map((_, axis) => permutation.indexOf(axis));
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total * number, 1);
}

/** The sums of the first 0, 1, 2 ... sizes, ending with the sum of them all. */
export function startsOf(sizes: readonly number[]): number[] {
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  return starts;
}

/** The items by a key, such as a block's sectors on some bonds. Groups stand in the order of their first items. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => readonly number[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item).join();
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function isBetween(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value === 'string') return `'${value}'`;
  return isPlainObject(value) ? `{ ${Object.keys(value).join(', ')} }` : String(value);
}
