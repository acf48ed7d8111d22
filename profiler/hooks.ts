// All that a design imports of the profiler. While no profile runs, nothing here is called but `timed`.

/** What a design says of one of its variables. The profiler turns the two objects into ids and drops them. */
export interface Description {
  /** The object that makes this tensor one and the same, through every change of layout and storage. */
  readonly tensor?: object;
  /** The object that tensors have in common when they share memory. */
  readonly storage?: object;
  readonly shape: readonly number[];
  /** In elements. Left out by a back end that has none. */
  readonly strides?: readonly number[];
  readonly dtype: string;
  readonly device: number;
}

export interface Sink {
  /** `buffer` is any object that stands for the memory, as long as `free` is given the same one. */
  allocate(buffer: object, bytes: number, device: number): void;
  free(buffer: object, bytes: number, device: number): void;
  /** Elements moved within one device. */
  copy(bytes: number, device: number): void;
  transfer(bytes: number, from: number, to: number): void;
  /** Runs and times one call. */
  call<Result>(name: string, inputs: readonly unknown[], run: () => Result): Result;
  /** For a constructor, whose work is a `timed` function: names the result of the call that has just ended. */
  made(variable: object): void;
}

/** Null unless a profile runs, so `probe.sink?.copy(bytes, device)` does not even work out its arguments. */
export const probe: { sink: Sink | null } = { sink: null };

export interface Registration {
  readonly name: string;
  /** The objects whose function-valued properties are timed. */
  readonly holders: readonly object[];
  readonly skip: readonly string[];
}

export const registrations: Registration[] = [];
export const describers = new WeakMap<object, (variable: never) => Description | undefined>();

export interface ClassOptions<Instance> {
  /** Says what an instance is, wherever one is the receiver, an argument or the result of a call. */
  readonly describe?: (instance: Instance) => Description | undefined;
  /** Methods not worth a row, such as plain getters. */
  readonly skip?: readonly string[];
}

/** Has the class's own methods, static ones too, timed as `name.method` while a profile runs. */
export function registerClass<Instance extends object>(
  name: string,
  type: { readonly prototype: Instance },
  { describe, skip = [] }: ClassOptions<Instance> = {},
): void {
  registrations.push({ name, holders: [type.prototype, type], skip });
  if (describe) describers.set(type.prototype, describe);
}

/** The same for the functions of a plain object, such as the traps of a Proxy handler. An array is one row. */
export function registerObject(name: string, functions: object): void {
  registrations.push({ name, holders: [functions], skip: [] });
}

/** For a free function, which cannot be replaced from outside its module. Costs one null check when off. */
export function timed<Args extends unknown[], Result>(
  name: string,
  call: (...args: Args) => Result,
): (...args: Args) => Result {
  // Apart, because a closure over `args` would cost an allocation on every call, watched or not.
  const watched = (sink: Sink, args: Args): Result => sink.call(name, args, () => call(...args));
  return (...args) => (probe.sink === null ? call(...args) : watched(probe.sink, args));
}
