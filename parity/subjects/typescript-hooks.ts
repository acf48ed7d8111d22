// Node's module hooks, for a subject that is written in TypeScript.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';

const isTypeScript = (url: string): boolean => /^file:.*\.(m?ts|tsx)$/.test(url);

/** TypeScript names the file `x.ts` as `x.js`, or as `x`, which may also be a folder. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const { parentURL = '' } = context;
  if (!isTypeScript(parentURL) || !/^\.\.?(\/|$)/.test(specifier)) return next(specifier, context);
  const candidates = /\.m?js$/.test(specifier)
    ? [specifier, specifier.replace(/js$/, 'ts')]
    : ['.ts', '.js', '/index.ts', '/index.js'].map((ending) => specifier + ending);
  return next(
    candidates.find((candidate) => existsSync(new URL(candidate, parentURL))) ?? specifier,
    context,
  );
};

export const load: LoadHook = async (url, context, next) => {
  if (!isTypeScript(url)) return next(url, context);
  const sourcefile = fileURLToPath(url);
  const { code } = await transform(await readFile(sourcefile, 'utf8'), {
    loader: url.endsWith('x') ? 'tsx' : 'ts',
    format: 'esm',
    target: `node${process.versions.node}`,
    sourcefile,
  });
  return { format: 'module', source: code, shortCircuit: true };
};
