/** The one unchecked cast: for facts that follow from a dtype record, which the compiler cannot trace. */
export function assume<T>(value: unknown): T {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: each caller says why its value has the type
  return value as T;
}
