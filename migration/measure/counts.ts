import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Node, parseSync } from 'oxc-parser';
import { packageRoot } from '../../support/package-root.js';
import { importsFromPackage } from '../analysis/imports.js';
import { readSource } from '../code/tree.js';
import type { Sources, Tree } from '../sources.js';

/** The modules of modern/, torch/ and lapack/ that the tree imports, directly or not, for values or for types. */
export function adoptedBy(tree: Tree): Tree {
  const adopted = new Map<string, string>();
  const waiting = new Set(importsFromPackage(tree));
  for (const path of waiting) {
    if (!existsSync(join(packageRoot, path))) continue;
    const text = readSource(join(packageRoot, path));
    adopted.set(path, text);
    for (const next of importsFromPackage(new Map([[path, text]]))) waiting.add(next);
  }
  return adopted;
}

/** Lines that are neither blank nor all comment. */
export function linesOfCode({ files }: Sources): number {
  return files.flatMap(({ path, text }) => {
    const { comments } = parseSync(path, text);
    const code = [...comments, { start: text.length, end: text.length }].map(
      ({ start, end }, i) =>
        text.slice(comments[i - 1]?.end ?? 0, start) + text.slice(start, end).replace(/[^\n]/g, ''),
    );
    return code
      .join('')
      .split('\n')
      .filter((line) => line.trim() !== '');
  }).length;
}

const isNamed = (type: Node, names: readonly string[]): boolean =>
  type.type === 'TSTypeReference' &&
  type.typeName.type === 'Identifier' &&
  names.includes(type.typeName.name);

/**
 * The places where the compiler takes the author's word: `as T`, `x!`, `any` or an alias of it, and calls
 * of modern's `assume`, which is a cast by another name.
 */
export function uncheckedCasts(sources: Sources): number {
  const aliases = sources
    .all('TSTypeAliasDeclaration')
    .flatMap(({ node }) => (node.typeAnnotation.type === 'TSAnyKeyword' ? [node.id.name] : []));
  const isAny = (type: Node): boolean => type.type === 'TSAnyKeyword' || isNamed(type, aliases);
  const assertions = sources
    .all('TSAsExpression', 'TSTypeAssertion')
    .filter(({ node }) => !isNamed(node.typeAnnotation, ['const']) && !isAny(node.typeAnnotation));
  const anys = sources.all('TSAnyKeyword', 'TSTypeReference').filter(({ node }) => isAny(node));
  const assumptions = sources
    .all('CallExpression')
    .filter(({ node }) => node.callee.type === 'Identifier' && node.callee.name === 'assume');
  return assertions.length + anys.length + assumptions.length + sources.all('TSNonNullExpression').length;
}

/** Fields of classes that code outside may assign to. */
export function publicMutableFields(sources: Sources): number {
  return sources
    .all('PropertyDefinition', 'TSAbstractPropertyDefinition', 'TSParameterProperty')
    .filter(({ node }) => !node.readonly && (node.accessibility ?? 'public') === 'public')
    .filter(({ node }) => !('key' in node && node.key.type === 'PrivateIdentifier')).length;
}
