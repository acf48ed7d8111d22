// Apart from focus.ts, whose declarations would bring zod and fast-check into those of the entry point.

/** What a run is narrowed to, as the user wrote it. */
export interface Narrowing {
  /** Ids such as `Tensor.Div`, bare names such as `Abs`, or either with `*`. The calls that build operands still run. */
  readonly calls?: readonly string[];
  /** The dtypes of targets and operands. They may have `*` too. */
  readonly dtypes?: readonly string[];
}
