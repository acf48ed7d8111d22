import type { ArrowFunctionExpression, Function as FunctionNode, Node } from 'oxc-parser';
import { descendants, type Located, type Sources } from '../sources.js';
import { type Named, withNames } from './declarations.js';

export type Callable = FunctionNode | ArrowFunctionExpression;

export const isCallable = (node?: Node | null): node is Callable =>
  node?.type === 'FunctionDeclaration' ||
  node?.type === 'FunctionExpression' ||
  node?.type === 'ArrowFunctionExpression';

export const callablesIn = (sources: Sources): Located<Callable>[] =>
  sources.all('FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression');

/** The function that a declaration, a variable, a member or a property stands for. */
export function callableOf(node: Node): Callable | undefined {
  return [
    node,
    'init' in node ? node.init : undefined,
    'key' in node && 'value' in node ? node.value : undefined,
  ].find(isCallable);
}

/** Functions and methods under their names. */
export function namedCallables(sources: Sources): Named<Callable>[] {
  const holders = sources.all(
    'FunctionDeclaration',
    'VariableDeclarator',
    'MethodDefinition',
    'PropertyDefinition',
    'Property',
  );
  return withNames(holders).flatMap((holder) => {
    const node = callableOf(holder.node);
    return node === undefined ? [] : [{ ...holder, node }];
  });
}

/** `f` for `f` and for `x.f`. */
export function lastName(node: Node): string | undefined {
  if (node.type === 'Identifier' || node.type === 'PrivateIdentifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed ? node.property.name : undefined;
}

/** Without parentheses, `!` and casts. */
export function bare(node: Node): Node {
  return node.type === 'ParenthesizedExpression' ||
    node.type === 'TSNonNullExpression' ||
    node.type === 'TSAsExpression'
    ? bare(node.expression)
    : node;
}

/** The names of what it calls. */
export const calledIn = (root: Node): string[] =>
  descendants(root).flatMap((node) => (node.type === 'CallExpression' && lastName(node.callee)) || []);
