import { alterations } from './alterations.mjs';
import { legacyFaults } from './legacy.mjs';
import { modernMemoryFaults } from './modern-memory.mjs';
import { modernNumberFaults } from './modern-numbers.mjs';
import { webgpuFaults } from './webgpu.mjs';

/** @type {import('./edit.mjs').Fault[]} */
export const faults = [
  ...modernNumberFaults,
  ...modernMemoryFaults,
  ...legacyFaults,
  ...webgpuFaults,
  ...alterations,
];

/** Each subject, made in the same way but with nothing wrong. These must pass. */
export const controls = [...new Set(faults.map(({ subject }) => subject))].map((subject) => ({
  id: `unchanged-${subject}`,
  what: 'Nothing',
  subject,
  edits: [],
}));

export function faultNamed(id) {
  const fault = [...faults, ...controls].find((candidate) => candidate.id === id);
  if (fault === undefined) throw new Error(`There is no fault called ${id}.`);
  return fault;
}
