import type { Node } from 'oxc-parser';
import { childrenOf, type Sources } from '../sources.js';
import { withNames } from './declarations.js';
import { lastName } from './functions.js';

/** Gives a node and all that is in it, with the aliases and interfaces that it names written out. */
export function typeExpander(sources: Sources): (root: Node) => Node[] {
  const declared = withNames(sources.all('TSTypeAliasDeclaration', 'TSInterfaceDeclaration'));
  function expand(node: Node, open: readonly Node[]): Node[] {
    // An interface's methods are not what it holds.
    if (node.type === 'TSMethodSignature' || node.type === 'TSFunctionType') return [];
    const meant =
      node.type === 'TSTypeReference'
        ? declared.find(({ name }) => name === lastName(node.typeName))?.node
        : undefined;
    const written = meant === undefined || open.includes(meant) ? [] : expand(meant, [...open, meant]);
    return [node, ...written, ...childrenOf(node).flatMap((child) => expand(child, open))];
  }
  return (root) => expand(root, []);
}

/** How many of these types are lists of plain numbers, as a shape, a mapper and a locator are. */
export function listsOfNumbers(types: readonly Node[]): number {
  const elementOf = (type: Node): Node | undefined => {
    if (type.type === 'TSArrayType') return type.elementType;
    const isList =
      type.type === 'TSTypeReference' && /^(Readonly)?Array$/.test(lastName(type.typeName) ?? '');
    return isList ? type.typeArguments?.params[0] : undefined;
  };
  return types.filter((type) => elementOf(type)?.type === 'TSNumberKeyword').length;
}
