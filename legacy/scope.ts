import { refuse } from './error.js';

/** What a scope destructs: an intrusive pointer. */
export interface Local extends Disposable {
  scope: Scope | null;
}

const open: Scope[] = [];

/** A C++ block: when it ends, it destructs the handles that were made while it was the innermost one. */
export class Scope implements Disposable {
  /** Kept by `move_to`, and no part of the API. */
  readonly locals = new Set<Local>();

  constructor() {
    open.push(this);
  }

  /** Hands a variable on to the enclosing scope. Anything that this scope does not own is left alone. */
  keep<T extends object>(variable: T): T {
    const depth = open.lastIndexOf(this);
    if (depth < 0) refuse('Scope.keep', 'this scope has already ended.');
    const local: Local = (variable as any)?._impl ?? variable;
    if (this.locals.has(local)) move_to(local, depth > 0 ? open[depth - 1] : null);
    return variable;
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
    return typeof result === 'object' && result !== null ? scope.keep(result) : result;
  } finally {
    scope[Symbol.dispose]();
  }
}
