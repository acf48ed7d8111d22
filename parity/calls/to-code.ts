import type { Kind, Step } from '../program/types.js';
import { findCall } from './index.js';

/** The steps as lines that run against either design's exports. */
export function toCode(steps: readonly Step[]): string[] {
  const kinds = new Map<string, Kind>();
  const assignments = steps.map((step) => step.as);
  return steps.map((step) => {
    const record = findCall(step.on === undefined ? undefined : kinds.get(step.on), step.call);
    if (record === undefined) return `// ${JSON.stringify(step)}`;
    const call = record.code(step);
    if (step.as === undefined || record.makes === undefined) return `${call};`;
    const reassigned = assignments.indexOf(step.as) !== assignments.lastIndexOf(step.as);
    const keyword = kinds.has(step.as) ? '' : reassigned ? 'let ' : 'const ';
    kinds.set(step.as, record.makes);
    return `${keyword}${step.as} = ${call};`;
  });
}
