import { createRequire } from 'node:module';
import type { Node, Program } from 'oxc-parser';

let loaded: typeof import('oxc-parser') | undefined;

/** The parser is an optional package, and the list of steps must load without it. */
function parser(): typeof import('oxc-parser') {
  const found: typeof import('oxc-parser') = loaded ?? createRequire(import.meta.url)('oxc-parser');
  loaded = found;
  return found;
}

/** Texts by path, as in `legacy/type.ts`. */
export type Tree = ReadonlyMap<string, string>;

export type NodeOf<Kind extends Node['type']> = Node & { readonly type: Kind };

/** A node with its place. */
export interface Located<N extends Node = Node> {
  readonly node: N;
  readonly source: SourceFile;
  readonly file: string;
  readonly line: number;
}

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'type' in value;

export const childrenOf = (node: Node): Node[] =>
  (parser().visitorKeys[node.type] ?? []).flatMap((key): unknown => Reflect.get(node, key)).filter(isNode);

/** A node and everything in it, in the order of the text. */
export function descendants(root: Node, into: Node[] = []): Node[] {
  into.push(root);
  for (const child of childrenOf(root)) descendants(child, into);
  return into;
}

/** One TypeScript file, parsed to TS-ESTree. */
export class SourceFile {
  readonly program: Program;
  private readonly nodes: readonly Node[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.program = parser().parseSync(path, text).program;
    this.nodes = descendants(this.program);
  }

  locate<N extends Node>(node: N): Located<N> {
    let line = 1;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < node.start; at = this.text.indexOf('\n', at + 1))
      line++;
    return { node, source: this, file: this.path, line };
  }

  textOf(node: Node): string {
    return this.text.slice(node.start, node.end);
  }

  all<Kind extends Node['type']>(...kinds: Kind[]): Located<NodeOf<Kind>>[] {
    const wanted = (node: Node): node is NodeOf<Kind> => kinds.some((kind) => kind === node.type);
    return this.nodes.filter(wanted).map((node) => this.locate(node));
  }
}

/** The TypeScript files of a step or a working copy. Modules adopted from the package are not among them. */
export class Sources {
  readonly files: readonly SourceFile[];

  constructor(tree: Tree) {
    this.files = [...tree]
      .filter(([path]) => path.endsWith('.ts'))
      .map(([path, text]) => new SourceFile(path, text));
  }

  /** Every node of these kinds, as in `all('ClassDeclaration')`. */
  all<Kind extends Node['type']>(...kinds: Kind[]): Located<NodeOf<Kind>>[] {
    return this.files.flatMap((file) => file.all(...kinds));
  }
}
