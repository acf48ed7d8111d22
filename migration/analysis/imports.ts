import { importedPath } from '../code/bundle.js';
import { Sources, type Tree } from '../sources.js';

/** The modules of modern/, torch/ and lapack/ that these files import themselves, for values or for types. */
export function importsFromPackage(tree: Tree): string[] {
  const paths = new Sources(tree)
    .all('ImportDeclaration', 'ImportExpression', 'ExportAllDeclaration', 'ExportNamedDeclaration')
    .flatMap(({ node, file }) =>
      node.source?.type === 'Literal' ? importedPath(file, String(node.source.value)) : [],
    );
  return [...new Set(paths)].filter((path) => /^(modern|torch|lapack)\//.test(path)).sort();
}
