/**
 * @typedef {object} Edit One exact replacement. `find` must occur once in the file.
 * @property {string} file
 * @property {string} find
 * @property {string} replace
 *
 * @typedef {object} Fault
 * @property {string} id
 * @property {string} what
 * @property {'modern' | 'legacy' | 'modern-webgpu' | 'exec'} subject What is made faulty.
 * @property {Edit[]} [edits] To a copy of the source.
 * @property {import('../altered.mjs').Alteration} [alteration] To what passes through `exec:`.
 */

/** Declares faults of one subject, each as an id, a description and its `[file, find, replace]` edits. */
export const faultsOf =
  (subject) =>
  (id, what, ...edits) => ({
    id,
    what,
    subject,
    edits: edits.map(([file, find, replace]) => ({ file, find, replace })),
  });
