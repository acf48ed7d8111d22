/** How many blocks' worth of bookkeeping one generation of a cache may hold. */
const CAPACITY = 2 ** 16;

/** A cache that forgets what has not been asked for since it last filled up. */
export class Recent<Item> {
  #young = new Map<string, Item>();
  #old = new Map<string, Item>();
  #weight = 0;

  constructor(private readonly weigh: (item: Item) => number) {}

  get(key: string, make: () => Item): Item {
    const known = this.#young.get(key);
    if (known !== undefined) return known;
    const item = this.#old.get(key) ?? make();
    const weight = this.weigh(item) + 8;
    if (weight > CAPACITY) return item;
    if (this.#weight + weight > CAPACITY) {
      [this.#old, this.#young, this.#weight] = [this.#young, new Map(), 0];
    }
    this.#young.set(key, item);
    this.#weight += weight;
    return item;
  }
}
