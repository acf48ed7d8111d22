import { type Kind, type Step, variablesMade } from '../program/types.js';
import { findCall } from './index.js';

/** The steps as lines that run against either design's exports. */
export function toCode(steps: readonly Step[]): string[] {
  const kinds = new Map<string, Kind>();
  const assignments = steps.flatMap(variablesMade);
  return steps.map((step) => {
    const record = findCall(step.on === undefined ? undefined : kinds.get(step.on), step.call);
    if (record === undefined) return `// ${JSON.stringify(step)}`;
    const call = record.code(step);
    if (step.as === undefined || record.makes === undefined) return `${call};`;
    const names = variablesMade(step);
    const reassigned = names.some((name) => assignments.indexOf(name) !== assignments.lastIndexOf(name));
    const fresh = names.filter((name) => !kinds.has(name));
    for (const name of names) kinds.set(name, record.makes);
    const assignment = `${record.judged?.count ? `[${names.join(', ')}]` : step.as} = ${call};`;
    if (fresh.length === names.length) return `${reassigned ? 'let' : 'const'} ${assignment}`;
    return fresh.length === 0 ? assignment : `let ${fresh.join(', ')}; ${assignment}`;
  });
}
