interface Run {
  start: number;
  end: number;
}

/** The free runs of an address range, in order. It hands out the lowest that fits, which is likeliest to be cached. */
export class FreeList {
  readonly #runs: Run[];

  constructor(length: number) {
    this.#runs = [{ start: 0, end: length }];
  }

  /** The start of a run of this length, or undefined if there is none. */
  take(length: number): number | undefined {
    const index = this.#runs.findIndex(({ start, end }) => end - start >= length);
    if (index < 0) return undefined;
    const run = this.#runs[index];
    run.start += length;
    if (run.start === run.end) this.#runs.splice(index, 1);
    return run.start - length;
  }

  giveBack(start: number, length: number): void {
    const run = { start, end: start + length };
    const index = this.#runs.findLastIndex((other) => other.start < start) + 1;
    const joinsAfter = this.#runs[index]?.start === run.end;
    const joinsBefore = index > 0 && this.#runs[index - 1].end === start;
    if (joinsAfter) run.end = this.#runs[index].end;
    if (joinsBefore) run.start = this.#runs[index - 1].start;
    this.#runs.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), run);
  }
}
