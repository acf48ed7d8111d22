// In which order to contract a network. It sees only labels and their dimensions.

/** A tensor's place in the list, or two parts that are contracted with each other. */
export type Order = number | readonly [Order, Order];

/** The dimension of each label of one tensor. A label is on at most two tensors. */
export type Node = ReadonlyMap<string, number>;

/** The search for the best order takes 3 ** n steps. */
const MOST_SEARCHED = 12;

const sizeOf = (node: Node): number => [...node.values()].reduce((size, dim) => size * dim, 1);

export function joined(first: Node, second: Node): Node {
  return new Map([...first, ...second].filter(([label]) => !(first.has(label) && second.has(label))));
}

/** Multiplications, from the three sizes: each dimension is in two of them. */
const costOf = (first: number, second: number, result: number): number => Math.sqrt(first * second * result);

/** Tries every split of every subset, which is a bit for each node. */
function cheapest(nodes: readonly Node[], orders: readonly Order[]): Order {
  const [merged, sizes, costs, best]: [Node[], number[], number[], Order[]] = [[new Map()], [1], [0], [0]];
  for (let subset = 1; subset < 2 ** nodes.length; subset++) {
    const highest = 31 - Math.clz32(subset);
    const others = subset ^ (1 << highest);
    merged[subset] = joined(merged[others], nodes[highest]);
    sizes[subset] = sizeOf(merged[subset]);
    [costs[subset], best[subset]] = [others ? Infinity : 0, orders[highest]];
    for (let part = others; part > 0; part = (part - 1) & others) {
      const rest = subset ^ part;
      const cost = costs[part] + costs[rest] + costOf(sizes[part], sizes[rest], sizes[subset]);
      if (part === others || cost < costs[subset])
        [costs[subset], best[subset]] = [cost, [best[part], best[rest]]];
    }
  }
  return best[best.length - 1];
}

/** The two neighbours whose contraction frees the most memory, or the first two if none are neighbours. */
function greediestPair(nodes: readonly Node[]): [number, number] {
  const seen = new Map<string, number>();
  let [pair, least]: [[number, number], number] = [[0, 1], Infinity];
  for (const [second, node] of nodes.entries()) {
    for (const label of node.keys()) {
      const first = seen.get(label);
      seen.set(label, second);
      if (first === undefined) continue;
      const growth = sizeOf(joined(nodes[first], node)) - sizeOf(nodes[first]) - sizeOf(node);
      if (growth < least) [pair, least] = [[first, second], growth];
    }
  }
  return pair;
}

/** The order with the fewest multiplications; a large network is first brought down to size greedily. */
export function goodOrder(network: readonly Node[]): Order {
  const nodes = [...network];
  const orders: Order[] = [...nodes.keys()];
  while (nodes.length > MOST_SEARCHED) {
    const [first, second] = greediestPair(nodes);
    nodes[first] = joined(nodes[first], nodes.splice(second, 1)[0]);
    orders[first] = [orders[first], orders.splice(second, 1)[0]];
  }
  return cheapest(nodes, orders);
}

export const leftToRight = (places: readonly Order[]): Order => places.reduce((done, next) => [done, next]);

/** Reads `((A,B),C)`. Undefined unless it has each of the names exactly once. */
export function parseOrder(text: string, names: readonly string[]): Order | undefined {
  const tokens = (text.match(/[(),]|[^(),]+/g) ?? [])
    .map((token) => token.trim())
    .filter(Boolean)
    .reverse();
  const unused = new Map(names.map((name, place) => [name, place]));
  const list = (): Order | undefined => {
    const items: Order[] = [];
    do {
      const token = tokens.pop() ?? ')';
      const item = token === '(' ? list() : unused.get(token);
      if (item === undefined || (token === '(' && tokens.pop() !== ')')) return undefined;
      unused.delete(token);
      items.push(item);
    } while (tokens.at(-1) === ',' && tokens.pop());
    return leftToRight(items);
  };
  const order = new Set(names).size === names.length ? list() : undefined;
  return tokens.length === 0 && unused.size === 0 ? order : undefined;
}
