import { checkCount } from '../support/arguments.js';
import { refuse } from './error.js';

/** What a scope destructs: an intrusive pointer. */
export interface Local extends Disposable {
  scope: Scope | null;
}

const open: Scope[] = [];

/** A handle has none to look through. */
function members_of(value: object): Iterable<unknown> {
  if (value instanceof Set) return value;
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  return typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || '_impl' in value
    ? []
    : Object.values(value);
}

/** A C++ block: when it ends, it destructs the handles that were made while it was the innermost one. */
export class Scope implements Disposable {
  /** Kept by `move_to`, and no part of the API. */
  readonly locals = new Set<Local>();

  constructor() {
    open.push(this);
  }

  /**
   * Hands a variable on to the enclosing scope, or all those in an array, a Map, a Set or an object's fields.
   * Anything that this scope does not own is left alone.
   */
  keep<T extends object>(variable: T, ...surplus: []): T {
    checkCount('Scope.keep', 1, [variable, ...surplus]);
    if (!open.includes(this)) refuse('Scope.keep', 'this scope has already ended.');
    const found = new Set<object>([variable]);
    for (const value of found) {
      if (this.hand_on(value)) continue;
      for (const member of members_of(value)) if (typeof member === 'object' && member) found.add(member);
    }
    return variable;
  }

  /** For one handle or pointer, and no part of the API. False if this scope does not own it. */
  hand_on(variable: object): boolean {
    const depth = open.lastIndexOf(this);
    const local: Local = (variable as any)?._impl ?? variable;
    if (!this.locals.has(local)) return false;
    move_to(local, depth > 0 ? open[depth - 1] : null);
    return true;
  }

  [Symbol.dispose](): void {
    if (open.at(-1) === this) open.pop();
    else if (open.includes(this)) open.splice(open.indexOf(this), 1);
    for (const local of this.locals) local[Symbol.dispose]();
  }
}

/** With no scope, the local lives until its owner destructs it. */
export function move_to(local: Local, scope: Scope | null): void {
  local.scope?.locals.delete(local);
  local.scope = scope;
  scope?.locals.add(local);
}

export function innermost_scope(): Scope | null {
  return open.at(-1) ?? null;
}

/** A function body in C++: its temporaries are destructed however it ends, and its result goes to the caller. */
export function block<T>(body: () => T): T {
  const scope = new Scope();
  try {
    const result = body();
    if (typeof result === 'object' && result !== null) scope.hand_on(result);
    return result;
  } finally {
    scope[Symbol.dispose]();
  }
}
