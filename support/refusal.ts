/** Makes the error for a cause, opening with the name of the public call. */
export type Refusal = (cause: string, options?: { cause?: unknown }) => Error;

export const refusalOf =
  (call: string): Refusal =>
  (cause, options) =>
    new Error(`${call}: ${cause}`, options);
