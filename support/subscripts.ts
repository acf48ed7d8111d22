/** Splits a subscript such as `'1:3, [2, 0]'` at the commas outside its lists, in one pass. */
export function splitSubscript(subscript: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let inList = false;
  for (let place = 0; place < subscript.length; place++) {
    const mark = subscript[place];
    if (mark === '[' || mark === ']') inList = mark === '[';
    else if (mark === ',' && !inList) {
      parts.push(subscript.slice(start, place));
      start = place + 1;
    }
  }
  parts.push(subscript.slice(start));
  return parts;
}
