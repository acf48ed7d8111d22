import { createRequire, isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Message, type OnResolveArgs, type OnResolveResult, version } from 'esbuild';
import { packageRoot } from '../../support/package-root.js';
import type { Tree } from '../sources.js';
import type { Finding } from '../step.js';
import { cachedModule } from './cache.js';
import { entryPoint } from './tree.js';

/** What a working copy may import from the package, as if it lay beside its own legacy/. */
export const sharedFolders = [
  'api',
  'examples',
  'gpu',
  'modern',
  'parity',
  'profiler',
  'support',
  'torch',
  'unitensor',
];

/** The source file that a relative import names. */
export const importedPath = (importer: string, specifier: string): string =>
  posix.join(posix.dirname(importer), specifier).replace(/\.js$/, '.ts');

export const requireFromPackage: NodeJS.Require = createRequire(join(packageRoot, 'package.json'));

export class BuildError extends Error {
  constructor(readonly findings: readonly Finding[]) {
    super(findings.map(({ file, line, message }) => (file ? `${file}:${line}: ` : '') + message).join('\n'));
  }
}

// The package's modules stay outside the bundle, so that there is one GPU device and one record for a dtype.
function locate(tree: Tree, { path, importer, kind }: OnResolveArgs): OnResolveResult {
  const external = (file: string): OnResolveResult => ({ path: pathToFileURL(file).href, external: true });
  if (isBuiltin(path)) return { path, external: true };
  if (kind !== 'entry-point' && !path.startsWith('.')) return external(requireFromPackage.resolve(path));
  const source = kind === 'entry-point' ? posix.normalize(path) : importedPath(importer, path);
  if (tree.has(source)) return { path: source, namespace: 'own' };
  if (!sharedFolders.includes(source.split('/')[0]))
    return { errors: [{ text: `There is no file ${source}.` }] };
  return external(join(packageRoot, 'dist', source.replace(/\.ts$/, '.js')));
}

const findingOf = ({ text, location }: Message): Finding => ({
  file: location?.file.replace(/^own:/, ''),
  line: location?.line,
  message: text,
});

const hasMessages = (error: unknown): error is { errors: Message[] } =>
  error instanceof Error && 'errors' in error;

const options = {
  bundle: true,
  write: false,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  sourcemap: 'inline',
  logLevel: 'silent',
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
} as const;

/** Builds the tree into one cached module, and returns its path. */
export function bundle(tree: Tree, entry: string = entryPoint): Promise<string> {
  return cachedModule([version, options, packageRoot, entry, [...tree].sort()], async () => {
    const { outputFiles } = await build({
      ...options,
      entryPoints: [entry],
      plugins: [
        {
          name: 'tree',
          setup(hooks) {
            hooks.onResolve({ filter: /./ }, (request) => locate(tree, request));
            hooks.onLoad({ filter: /./ }, ({ path }) => ({ contents: tree.get(path), loader: 'ts' }));
          },
        },
      ],
    }).catch((error: unknown) => {
      throw hasMessages(error) ? new BuildError(error.errors.map(findingOf)) : error;
    });
    return outputFiles[0].text;
  });
}
