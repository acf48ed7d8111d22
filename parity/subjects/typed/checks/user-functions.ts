// What a user's own functions are promised, where the library's own would not show it.
import { Double, defineElementwise, defineReduction } from '../../../../modern/node.js';
import { upTo } from '../../../reference/variables.js';
import { elementsOf } from '../reading.js';
import { insistOnRefusal } from '../ways.js';
import { type Check, callLoosely, insistOnValues, plainTensor } from './specimen.js';

/** Any other order of the terms gives another answer. */
const step = (total: number, term: number): number => (3 * total + term) % 65_521;

const own = {
  folded: defineReduction({ name: 'folded', initial: 1, number: step }),
  stepped: defineElementwise({ name: 'stepped', inputs: 2, number: step }),
};

export const foldsInOrder: Check = ({ tensor, pick }) => {
  const numbered = plainTensor(Double, tensor.shape, upTo(tensor.size));
  const turned = pick([numbered.transpose(), numbered.transpose(), numbered]);
  const right = elementsOf(turned).map(Number).reduce(step, 1);
  insistOnValues("a user's reduction", own.folded(turned), [1], [right]);
  insistOnRefusal("a surplus argument of a user's reduction", () =>
    callLoosely(own, 'folded', turned, [0], 1),
  );
  insistOnRefusal("a surplus operand of a user's function", () => callLoosely(own, 'stepped', turned, 1, 1));
};
