import type { Snapshot } from '../program/types.js';

function same(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  if (Array.isArray(left)) {
    if (!Array.isArray(right) || left.length !== right.length) return false;
    for (let i = 0; i < left.length; i++) if (left[i] !== right[i] && !same(left[i], right[i])) return false;
    return true;
  }
  for (const key in left) if (!same(Reflect.get(left, key), Reflect.get(right, key))) return false;
  return true;
}

/** Finds the variables that a step changed. All are looked at, because that is how aliasing shows. */
export class Changes {
  private readonly seen = new Map<string, Snapshot>();

  in<V>(
    variables: ReadonlyMap<string, V>,
    snapshotOf: (variable: V) => Snapshot,
  ): Record<string, Snapshot> | undefined {
    let changed: Record<string, Snapshot> | undefined;
    for (const [name, variable] of variables) {
      const snapshot = snapshotOf(variable);
      if (same(snapshot, this.seen.get(name))) continue;
      this.seen.set(name, snapshot);
      changed ??= {};
      changed[name] = snapshot;
    }
    return changed;
  }
}
