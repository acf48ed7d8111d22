// A program file is JSON Lines, but editors and `jq` also leave it pretty-printed, or as one array.

export interface Document {
  readonly text: string;
  /** Where it starts, counted from 1. */
  readonly line: number;
}

/** How many more brackets a line opens than it closes. No string of JSON goes on past its line. */
function opened(line: string): number {
  let [depth, inString] = [0, false];
  for (let i = 0; i < line.length; i++) {
    const character = line[i];
    if (character === '"') inString = !inString;
    else if (inString) i += Number(character === '\\');
    else depth += Number('[{'.includes(character)) - Number(']}'.includes(character));
  }
  return depth;
}

/** The JSON texts in a file, each of which starts on a line of its own. One that is cut short takes the rest. */
export function documentsIn(text: string): Document[] {
  const lines = text.split(/\r\n|\r|\n/);
  const documents: Document[] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    let depth = 0;
    do depth += opened(lines[end++]);
    while (depth > 0 && end < lines.length);
    const joined = lines.slice(start, end).join('\n').trim();
    if (joined !== '') documents.push({ text: joined, line: start + 1 });
  }
  return documents;
}
