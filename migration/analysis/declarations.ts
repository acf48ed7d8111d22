// Finds what a solution declares, wherever it keeps it.
import type { Class, Node } from 'oxc-parser';
import type { Located, Sources } from '../sources.js';
import type { Finding } from '../step.js';

export interface Named<N extends Node = Node> extends Located<N> {
  readonly name: string;
}

export const placeOf = (found?: Located): Omit<Finding, 'message'> | undefined =>
  found && { file: found.file, line: found.line };

export const findingAt = ({ file, line }: Located, message: string): Finding => ({ file, line, message });

/** The name that a declaration, a member or a parameter introduces. A computed one reads as `[Symbol.iterator]`. */
export function nameOf(node: Node, { source }: Located): string | undefined {
  if (node.type === 'Identifier' || node.type === 'PrivateIdentifier') return node.name;
  const at = source.locate(node);
  if ('computed' in node && 'key' in node && node.computed) return `[${source.textOf(node.key)}]`;
  if ('key' in node) return nameOf(node.key, at);
  if ('parameter' in node) return nameOf(node.parameter, at);
  if (node.type === 'AssignmentPattern') return nameOf(node.left, at);
  return 'id' in node && node.id ? nameOf(node.id, at) : undefined;
}

export function withNames<N extends Node>(places: readonly Located<N>[]): Named<N>[] {
  return places.flatMap((place) => {
    const name = nameOf(place.node, place);
    return name === undefined ? [] : [{ ...place, name }];
  });
}

export const classesIn = (sources: Sources): Named<Class>[] => withNames(sources.all('ClassDeclaration'));

/** The first of these names that is a class. */
export function classNamed(sources: Sources, ...names: string[]): Named<Class> | undefined {
  const classes = classesIn(sources);
  return names.flatMap((name) => classes.filter((found) => found.name === name))[0];
}

export const membersOf = ({ node, source }: Located<Class>): Named<Class['body']['body'][number]>[] =>
  withNames(node.body.body.map((member) => source.locate(member)));

/** Functions, classes, types, variables and members whose names match. */
export function declared(sources: Sources, pattern: RegExp): Named[] {
  const declarations = sources.all(
    'FunctionDeclaration',
    'ClassDeclaration',
    'TSTypeAliasDeclaration',
    'TSInterfaceDeclaration',
    'VariableDeclarator',
    'MethodDefinition',
    'TSAbstractMethodDefinition',
    'PropertyDefinition',
  );
  return withNames(declarations).filter(({ name }) => pattern.test(name));
}
