/** Every refusal names the call and then the cause. */
export function refuse(call: string, cause: string): never {
  throw new Error(`${call}: ${cause}`);
}

/** An argument as it should read in a message. */
export function show(value: unknown): string {
  if (Array.isArray(value)) {
    const items = value.slice(0, 16).map((item) => (Array.isArray(item) ? '[...]' : show(item)));
    return `[${items.join(', ')}${value.length > 16 ? ', ...' : ''}]`;
  }
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
