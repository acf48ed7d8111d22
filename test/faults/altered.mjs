import { localSubject } from '../../dist/parity/subjects/subject.js';

/**
 * @typedef {object} Seen A step, with the latest snapshots of its target and operand. A number stands for itself.
 * @property {object} step
 * @property {object} [target]
 * @property {object} [operand]
 *
 * @typedef {object} Alteration
 * @property {(seen: Seen) => boolean} when
 * @property {(seen: Seen, run: (step: object) => object) => object} answer
 */

/** The subject, but for the steps that the alteration answers. Nothing is claimed of it, as of any `exec:`. */
export function altered(subject, { when, answer }) {
  return localSubject({ name: `altered ${subject.name}` }, () => {
    const session = subject.begin();
    const snapshots = {};
    function run(step) {
      const observation = session.step(step);
      Object.assign(snapshots, observation.changed);
      return observation;
    }
    return {
      end: () => session.end(),
      step(step) {
        const given = step.args?.find((argument) => argument.ref ?? argument.dtype);
        const seen = { step, target: snapshots[step.on], operand: snapshots[given?.ref] ?? given };
        return !seen.target?.broken && when(seen) ? answer(seen, run) : run(step);
      },
    };
  });
}
