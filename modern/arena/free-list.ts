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
    const runs = this.#runs;
    const end = start + length;
    let index = 0;
    for (let high = runs.length; index < high; ) {
      const middle = (index + high) >> 1;
      if (runs[middle].start < start) index = middle + 1;
      else high = middle;
    }
    const joinsAfter = index < runs.length && runs[index].start === end;
    if (index > 0 && runs[index - 1].end === start)
      runs[index - 1].end = joinsAfter ? runs.splice(index, 1)[0].end : end;
    else if (joinsAfter) runs[index].start = start;
    else runs.splice(index, 0, { start, end });
  }
}
