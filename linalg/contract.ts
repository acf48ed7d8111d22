import { checkCount } from '../support/arguments.js';
import type { Block } from '../unitensor/block.js';
import { range, sameItems, show } from '../unitensor/lists.js';
import { scoped } from '../unitensor/parts.js';
import { partsOf, UniTensor } from '../unitensor/unitensor.js';
import { type Call, checkFlags, checkTensor, refusal } from './checks.js';
import { goodOrder, leftToRight, type Order, parseOrder } from './order.js';

type OfList<T extends Block<T>> = [TNs: readonly UniTensor<T>[], order?: string, optimal?: boolean];
type OfPair<T extends Block<T>> = [Tl: UniTensor<T>, Tr: UniTensor<T>, cacheL?: boolean, cacheR?: boolean];

const isOfList = <T extends Block<T>>(args: OfList<T> | OfPair<T>): args is OfList<T> =>
  Array.isArray(args[0]);

function checkNetwork<T extends Block<T>>(call: Call<T>, network: readonly UniTensor<T>[]): void {
  if (network.length < 2) throw refusal(call, `needs two UniTensors or more, but got ${network.length}.`);
  const uses = new Map<string, number>();
  for (const [place, member] of network.entries()) {
    if (!(member instanceof UniTensor))
      throw new TypeError(`${call.name}: needs UniTensors, but number ${place} is not one.`);
    const { labels, tensors } = partsOf(call.name, member);
    checkTensor(call, tensors[0], 'UniTensors');
    for (const label of labels) {
      uses.set(label, (uses.get(label) ?? 0) + 1);
      if (uses.get(label) === 3)
        throw refusal(call, `the label ${show(label)} is on more than two UniTensors.`);
    }
  }
}

interface Outline {
  readonly labels: readonly string[];
  readonly rowrank: number;
}

/** What `contract` makes of two. */
function outlineOf(...pair: [Outline, Outline]): Outline {
  const free = pair.flatMap(({ labels, rowrank }, side) =>
    labels.flatMap((label, axis) =>
      pair[1 - side].labels.includes(label) ? [] : { label, isRow: axis < rowrank },
    ),
  );
  return { labels: free.map(({ label }) => label), rowrank: free.filter(({ isRow }) => isRow).length };
}

function orderOf<T extends Block<T>>(
  call: Call<T>,
  ...[network, text = '', optimal = true]: OfList<T>
): Order {
  checkFlags(call, { optimal });
  if (text === '') {
    if (!optimal) return leftToRight(range(network.length));
    return goodOrder(
      network.map((member) => {
        const shape = member.shape();
        return new Map(member.labels().map((label, axis) => [label, shape[axis]]));
      }),
    );
  }
  const names = network.map((member) => member.name());
  const order = typeof text === 'string' ? parseOrder(text, names) : undefined;
  if (order !== undefined) return order;
  throw refusal(
    call,
    `the order ${show(text)} must have each of the names ${show(names)} once, as in '((A,B),C)'.`,
  );
}

/** Whatever the order, the labels and the rowrank are those that contracting from left to right gives. */
export function Contract<T extends Block<T>>(call: Call<T>, ...args: OfList<T> | OfPair<T>): UniTensor<T> {
  if (!isOfList(args)) {
    // Cytnx's two flags only let it keep an operand's memory rearranged.
    const [Tl, Tr, cacheL = false, cacheR = false] = args;
    checkFlags(call, { cacheL, cacheR });
    checkNetwork(call, [Tl, Tr]);
    return Tl.contract(Tr);
  }
  checkCount(call.name, 3, args);
  const [network] = args;
  checkNetwork(call, network);
  const contracted = (order: Order): UniTensor<T> =>
    typeof order === 'number'
      ? network[order]
      : scoped(
          call.design,
          () => contracted(order[0]).contract(contracted(order[1])),
          (result) => partsOf(call.name, result).tensors,
        );
  const result = contracted(orderOf(call, ...args));
  const { labels, rowrank } = network
    .map((member): Outline => ({ labels: member.labels(), rowrank: member.rowrank() }))
    .reduce((done, next) => outlineOf(done, next));
  const arranged = sameItems(result.labels(), labels) ? result : result.permute(labels);
  return arranged.rowrank() === rowrank || arranged.is_diag() ? arranged : arranged.set_rowrank(rowrank);
}
