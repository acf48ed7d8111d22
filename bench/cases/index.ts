import { nearestName } from '../../support/names.js';
import { UsageError } from '../../support/usage-error.js';
import { algorithmCases } from './algorithms.js';
import type { Case } from './case.js';
import { coreCases } from './core.js';
import { gpuCases } from './gpu.js';
import { variantCases } from './variants.js';

export const cases: readonly Case[] = [...coreCases, ...variantCases, ...algorithmCases, ...gpuCases];

export function choose<Name extends string>(kind: string, typed: string, names: readonly Name[]): Name {
  const { match, hint } = nearestName(typed, names);
  if (match !== undefined) return match;
  throw new UsageError(
    `bench: there is no ${kind} ${JSON.stringify(typed)}. ${hint}\nThe ${kind}s are ${names.join(', ')}.`,
  );
}

export function caseNamed(typed: string): Case {
  const names = cases.map(({ name }) => name);
  return cases[names.indexOf(choose('case', typed, names))];
}
