import type { CallSummary, DeviceSummary, ProfileEvent, Recording, Traffic } from './events.js';
import { probe, type Sink } from './hooks.js';
import { idOf, infoOf } from './identity.js';

interface Frame {
  readonly summary: CallSummary;
  /** Inside a call of the same name, which already counts all that this one does. */
  readonly isRecursive: boolean;
  /** Clock time of the calls inside, with the cost of recording them. */
  innerElapsed: number;
  /** The same without that cost. */
  innerTime: number;
}

// In Node the global is an accessor, which would add to every reading.
const clock = performance;

const noTraffic = (): Traffic => ({ count: 0, bytes: 0 });

function add(traffic: Traffic, bytes: number): void {
  traffic.count++;
  traffic.bytes += bytes;
}

/** Sums up every event as it comes and keeps only the first `maxEvents`, so a long run needs no more memory. */
export class Recorder implements Sink {
  readonly #maxEvents: number;
  readonly #origin = clock.now();
  /** A call reserves its place when it begins, so that a kept call's callers are kept too. */
  readonly #events: (ProfileEvent | undefined)[] = [];
  readonly #calls = new Map<string, CallSummary>();
  readonly #devices = new Map<number, DeviceSummary>();
  readonly #ownBuffers = new WeakSet<object>();
  readonly #stack: Frame[] = [];
  #dropped = 0;
  #lastEnded = -1;

  constructor(maxEvents: number) {
    this.#maxEvents = maxEvents;
  }

  call<Result>(name: string, operands: readonly unknown[], run: () => Result): Result {
    const entered = this.#now();
    const place = this.#reserve();
    const inputs = place < 0 ? [] : unobserved(() => operands.flatMap((operand) => infoOf(operand) ?? []));
    const summary = this.#calls.get(name) ?? this.#newCallSummary(name);
    const isRecursive = this.#stack.some((outer) => outer.summary === summary);
    const frame: Frame = { summary, isRecursive, innerElapsed: 0, innerTime: 0 };
    const depth = this.#stack.push(frame) - 1;
    let result: Result | undefined;
    let threw = true;
    const start = this.#now();
    try {
      result = run();
      threw = false;
      return result;
    } finally {
      const duration = this.#now() - start;
      const time = this.#leave(frame, duration);
      if (place >= 0) {
        const output = unobserved(() => infoOf(result));
        this.#events[place] = { kind: 'call', name, start, duration, depth, inputs, output, threw };
      }
      this.#lastEnded = place;
      const caller = this.#stack.at(-1);
      if (caller) {
        caller.innerTime += time;
        caller.innerElapsed += this.#now() - entered;
      }
    }
  }

  made(variable: object): void {
    const event = this.#events[this.#lastEnded];
    if (event?.kind !== 'call') return;
    this.#events[this.#lastEnded] = { ...event, output: unobserved(() => infoOf(variable)) };
  }

  allocate(buffer: object, bytes: number, device: number): void {
    const summary = this.#deviceSummary(device);
    add(summary.allocated, bytes);
    this.#charge('allocated', bytes);
    this.#ownBuffers.add(buffer);
    summary.liveBytes += bytes;
    summary.peakBytes = Math.max(summary.peakBytes, summary.liveBytes);
    this.#recordAllocation('allocate', buffer, bytes, summary);
  }

  free(buffer: object, bytes: number, device: number): void {
    const summary = this.#deviceSummary(device);
    add(summary.freed, bytes);
    if (this.#ownBuffers.delete(buffer)) summary.liveBytes -= bytes;
    this.#recordAllocation('free', buffer, bytes, summary);
  }

  copy(bytes: number, device: number): void {
    add(this.#deviceSummary(device).copied, bytes);
    this.#charge('copied', bytes);
    this.#recordMove('copy', bytes, device, device);
  }

  transfer(bytes: number, from: number, to: number): void {
    add(this.#deviceSummary(to).received, bytes);
    this.#charge('transferred', bytes);
    this.#recordMove('transfer', bytes, from, to);
  }

  finish(): Recording {
    return {
      duration: this.#now(),
      events: this.#events.filter((event) => event !== undefined),
      droppedEvents: this.#dropped,
      calls: [...this.#calls.values()].sort((a, b) => b.selfTime - a.selfTime),
      devices: [...this.#devices.values()].sort((a, b) => a.device - b.device),
    };
  }

  #now(): number {
    return clock.now() - this.#origin;
  }

  /** The place of the next event, or -1 when there is no room for it. */
  #reserve(): number {
    if (this.#events.length < this.#maxEvents) return this.#events.push(undefined) - 1;
    this.#dropped++;
    return -1;
  }

  /** Closes the innermost call and returns its time, less the cost of recording. */
  #leave({ summary, isRecursive, innerElapsed, innerTime }: Frame, duration: number): number {
    this.#stack.pop();
    const selfTime = Math.max(0, duration - innerElapsed);
    summary.calls++;
    summary.selfTime += selfTime;
    if (!isRecursive) summary.totalTime += selfTime + innerTime;
    return selfTime + innerTime;
  }

  #charge(column: 'allocated' | 'copied' | 'transferred', bytes: number): void {
    for (const { summary, isRecursive } of this.#stack) if (!isRecursive) add(summary[column], bytes);
  }

  #recordAllocation(kind: 'allocate' | 'free', buffer: object, bytes: number, summary: DeviceSummary): void {
    const place = this.#reserve();
    if (place < 0) return;
    const { device, liveBytes } = summary;
    this.#events[place] = { kind, start: this.#now(), bufferId: idOf(buffer), bytes, device, liveBytes };
  }

  #recordMove(kind: 'copy' | 'transfer', bytes: number, from: number, to: number): void {
    const place = this.#reserve();
    if (place >= 0) this.#events[place] = { kind, start: this.#now(), bytes, from, to };
  }

  #newCallSummary(name: string): CallSummary {
    const summary = {
      name,
      calls: 0,
      totalTime: 0,
      selfTime: 0,
      allocated: noTraffic(),
      copied: noTraffic(),
      transferred: noTraffic(),
    };
    this.#calls.set(name, summary);
    return summary;
  }

  #deviceSummary(device: number): DeviceSummary {
    const summary = this.#devices.get(device) ?? {
      device,
      allocated: noTraffic(),
      freed: noTraffic(),
      copied: noTraffic(),
      received: noTraffic(),
      liveBytes: 0,
      peakBytes: 0,
    };
    this.#devices.set(device, summary);
    return summary;
  }
}

/** Describing a variable calls its methods, and those calls are the profiler's, not the program's. */
function unobserved<Result>(look: () => Result): Result {
  const { sink } = probe;
  probe.sink = null;
  try {
    return look();
  } finally {
    probe.sink = sink;
  }
}
