/** A tensor or storage as it was at the moment of a call. */
export interface VariableInfo {
  readonly tensorId?: number;
  readonly storageId?: number;
  readonly shape: readonly number[];
  readonly strides?: readonly number[];
  readonly dtype: string;
  readonly device: number;
}

/** Times are in milliseconds, and `start` counts from the start of the profile. */
export interface CallEvent {
  readonly kind: 'call';
  readonly name: string;
  readonly start: number;
  /** On the clock, so with the cost of recording the calls inside it. */
  readonly duration: number;
  /** 0 for a call that the profiled code made itself. */
  readonly depth: number;
  /** The receiver first, then those arguments that are tensors or storages. */
  readonly inputs: readonly VariableInfo[];
  readonly output?: VariableInfo;
  readonly threw: boolean;
}

export interface AllocationEvent {
  readonly kind: 'allocate' | 'free';
  readonly start: number;
  readonly bufferId: number;
  readonly bytes: number;
  readonly device: number;
  /** Bytes on that device allocated since the profile began and not yet freed. */
  readonly liveBytes: number;
}

export interface MoveEvent {
  readonly kind: 'copy' | 'transfer';
  readonly start: number;
  readonly bytes: number;
  readonly from: number;
  readonly to: number;
}

export type ProfileEvent = CallEvent | AllocationEvent | MoveEvent;

export interface Traffic {
  count: number;
  bytes: number;
}

/** All calls of one name. Memory traffic includes that of the calls inside. */
export interface CallSummary {
  readonly name: string;
  calls: number;
  /** Milliseconds, with the calls inside. A recursive call counts once. */
  totalTime: number;
  /** Milliseconds, without the calls inside. */
  selfTime: number;
  readonly allocated: Traffic;
  readonly copied: Traffic;
  readonly transferred: Traffic;
}

export interface DeviceSummary {
  readonly device: number;
  readonly allocated: Traffic;
  readonly freed: Traffic;
  readonly copied: Traffic;
  /** Transfers that arrived on this device. */
  readonly received: Traffic;
  liveBytes: number;
  peakBytes: number;
}

export interface Recording {
  readonly duration: number;
  /** The first events, in the order they began. */
  readonly events: readonly ProfileEvent[];
  /** Events past `maxEvents`. They still count in `calls` and `devices`. */
  readonly droppedEvents: number;
  /** By falling self time. */
  readonly calls: readonly Readonly<CallSummary>[];
  readonly devices: readonly Readonly<DeviceSummary>[];
}

export function deviceName(device: number): string {
  return device < 0 ? 'cpu' : `gpu:${device}`;
}
