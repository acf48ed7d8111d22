/** Each block is a tensor of its own, and many more than this would exhaust the JavaScript heap. */
export const MAX_BLOCKS = 2 ** 20;

/** As for the tensors of both designs. */
export const MAX_RANK = 64;

export function checkBlockCount(call: string, count: number, what = 'blocks'): void {
  if (count <= MAX_BLOCKS) return;
  throw new RangeError(`${call}: the bonds make ${count} ${what}, and the limit is ${MAX_BLOCKS}.`);
}

export function checkRank(call: string, rank: number): void {
  if (rank > MAX_RANK)
    throw new RangeError(`${call}: there are ${rank} bonds, and the limit is ${MAX_RANK}.`);
}
