/** Makes the error for a cause, opening with the name of the public call. */
export type Refusal = (cause: string) => Error;

export const refusalOf =
  (call: string): Refusal =>
  (cause) =>
    new Error(`${call}: ${cause}`);
