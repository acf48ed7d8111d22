import { innermost_scope, type Local, move_to, type Scope } from './scope.js';

/** An object that carries its own reference count. */
export class intrusive_ptr_base {
  ref_count = 0;

  /** Runs when the last pointer lets go. */
  destruct(): void {}
}

function intrusive_ptr_add_ref(target: intrusive_ptr_base): void {
  target.ref_count++;
}

function intrusive_ptr_release(target: intrusive_ptr_base): void {
  if (--target.ref_count === 0) target.destruct();
}

/** One counted reference. It belongs to the innermost scope until `as_member` takes it out. */
export class intrusive_ptr<T extends intrusive_ptr_base> implements Local {
  // Out of sight of a deep comparison, which would go by counts, scopes and spare capacity.
  #target: T | null;
  #scope: Scope | null = null;

  constructor(target: T) {
    intrusive_ptr_add_ref(target);
    this.#target = target;
    move_to(this, innermost_scope());
  }

  get scope(): Scope | null {
    return this.#scope;
  }

  set scope(scope: Scope | null) {
    this.#scope = scope;
  }

  get(): T {
    if (this.#target === null) {
      throw new Error('This tensor or storage was freed. Use scope.keep() on what must outlive its scope.');
    }
    return this.#target;
  }

  is_null(): boolean {
    return this.#target === null;
  }

  copy(): intrusive_ptr<T> {
    return new intrusive_ptr(this.get());
  }

  reset(target: T): void {
    const old = this.get();
    intrusive_ptr_add_ref(target);
    this.#target = target;
    intrusive_ptr_release(old);
  }

  /** Makes this a member of some object, whose `destruct` must dispose of it. */
  as_member(): void {
    move_to(this, null);
  }

  [Symbol.dispose](): void {
    const old = this.#target;
    this.#target = null;
    move_to(this, null);
    if (old !== null) intrusive_ptr_release(old);
  }
}
