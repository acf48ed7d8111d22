// Who frees memory that the garbage collector cannot see. Nothing is counted: such memory belongs to the
// outermost scope in which a variable has shown it, and goes when that scope ends.

interface Freeable {
  dispose?(): void;
}

export interface Lease {
  readonly memory: Freeable;
  /** Undefined until a variable takes the memory. */
  frame?: Frame;
  /** Whether a second variable has ever shown it. */
  shared: boolean;
  freed: boolean;
}

export interface Frame {
  readonly parent?: Frame;
  readonly depth: number;
  /** Absent outside any scope, where holding on to memory would stop the collector from freeing it. */
  readonly leases?: Set<Lease>;
  closed: boolean;
}

/** A constructor that returns another object has its subclass's private fields put on that one. */
class Adopting {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: as above
    return target;
  }
}

/** A WeakMap from memory to its lease, in effect. A real one costs more than the rest of a small allocation. */
class Leased extends Adopting {
  #lease: Lease | undefined;

  static get(memory: object): Lease | undefined {
    return #lease in memory ? memory.#lease : undefined;
  }

  static set(memory: object, lease: Lease): void {
    (#lease in memory ? memory : new Leased(memory)).#lease = lease;
  }
}

const unclaimed: Lease[] = [];
let callsInProgress = 0;
let innermost: Frame = { depth: 0, closed: false };

export function currentFrame(): Frame {
  return innermost;
}

export function openFrame(): Frame {
  innermost = { parent: innermost, depth: innermost.depth + 1, leases: new Set(), closed: false };
  return innermost;
}

/** Closes any frames still open inside it as well. */
export function closeFrame(frame: Frame): void {
  while (!frame.closed && innermost.parent) {
    const closing = innermost;
    innermost = innermost.parent;
    closing.closed = true;
    for (const lease of closing.leases ?? []) free(lease);
  }
}

/** Takes charge of memory that the library has just had a factory make. */
export function track(memory: Freeable): void {
  if (!memory.dispose) return;
  const lease: Lease = { memory, shared: false, freed: false };
  Leased.set(memory, lease);
  if (callsInProgress > 0) unclaimed.push(lease);
  else extend(lease, innermost);
}

export function leaseOf(memory: object): Lease | undefined {
  return Leased.get(memory);
}

/** Notes that a new variable of `frame` shows the memory. */
export function claim(memory: Freeable, frame: Frame): Lease | undefined {
  const lease = memory.dispose && Leased.get(memory);
  if (!lease) return undefined;
  lease.shared ||= lease.frame !== undefined;
  extend(lease, frame);
  return lease;
}

/** Makes the memory last at least as long as `frame`, or the nearest frame around it that is still open. */
export function extend(lease: Lease, frame: Frame): void {
  if (frame.closed && frame.parent) extend(lease, frame.parent);
  else if (!lease.freed && (!lease.frame || frame.depth < lease.frame.depth)) {
    lease.frame?.leases?.delete(lease);
    lease.frame = frame;
    frame.leases?.add(lease);
  }
}

export function free(lease: Lease): void {
  if (lease.freed) return;
  lease.freed = true;
  lease.frame?.leases?.delete(lease);
  lease.memory.dispose?.();
}

/** Returns the mark to give to `endCall`. */
export function beginCall(): number {
  callsInProgress++;
  return unclaimed.length;
}

/** Frees what the call made and no variable took. */
export function endCall(mark: number): void {
  callsInProgress--;
  while (unclaimed.length > mark) {
    const lease = unclaimed.pop();
    if (lease && !lease.frame) free(lease);
  }
}
