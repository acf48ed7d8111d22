const MOST_ITEMS = 12;

/** Any argument as it should read in an error message. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    if (depth > 2) return '[...]';
    const items = Array.from(value.slice(0, MOST_ITEMS), (item) => show(item, depth + 1));
    return `[${items.join(', ')}${value.length > MOST_ITEMS ? ', ...' : ''}]`;
  }
  if (depth <= 2 && 're' in value && 'im' in value) {
    return `{ re: ${show(value.re, depth + 1)}, im: ${show(value.im, depth + 1)} }`;
  }
  const type = value.constructor?.name;
  return type && type !== 'Object' ? `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}` : 'an object';
}
