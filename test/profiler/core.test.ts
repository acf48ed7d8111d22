import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  probe,
  profile,
  registerClass,
  registerObject,
  span,
  startProfile,
  timed,
} from '../../profiler/index.js';
import { packageRoot } from '../../support/package-root.js';

class Grid {
  memory = {};
  constructor(public shape) {}
  static make(shape) {
    const grid = new Grid(shape);
    probe.sink?.allocate(grid.memory, 64, -1);
    return grid;
  }
  rank() {
    return this.shape.length;
  }
  flatten_() {
    this.shape.splice(0, 2, this.shape[0] * this.shape[1]);
    return this;
  }
  fail() {
    throw new RangeError('refused');
  }
}
registerClass('Grid', Grid, {
  describe: (grid) => ({
    tensor: grid,
    storage: grid.memory,
    shape: grid.shape,
    dtype: `rank ${grid.rank()}`,
    device: -1,
  }),
});

const callsOf = (report) => report.events.filter((event) => event.kind === 'call');
const row = (report, name) => report.calls.find((call) => call.name === name);

describe('recording', () => {
  it('keeps what the variables were at each call, and not its own look at them', () => {
    const [make, flatten, ...rest] = callsOf(profile(() => Grid.make([2, 3]).flatten_()));
    expect(rest).toEqual([]);
    expect(make).toMatchObject({ name: 'Grid.make', inputs: [], output: { shape: [2, 3], dtype: 'rank 2' } });
    expect(flatten).toMatchObject({
      inputs: [make.output],
      output: { shape: [6], tensorId: make.output.tensorId },
    });
  });

  it('splits time into self and total, and counts a recursive call once', () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const spend = (name, time, inner = () => {}) =>
      span(name, () => {
        now += time;
        inner();
      });
    const report = profile(() => spend('outer', 1, () => spend('inner', 4, () => spend('outer', 2))));
    expect(report.calls).toMatchObject([
      { name: 'inner', calls: 1, selfTime: 4, totalTime: 6 },
      { name: 'outer', calls: 2, selfTime: 3, totalTime: 7 },
    ]);
  });

  it('times proxy traps and free functions', () => {
    const handler = { get: (_, key) => key };
    registerObject('brackets', handler);
    const read = timed('read', (target) => target[3]);
    const report = profile(() => expect(read(new Proxy({}, handler))).toBe('3'));
    expect(callsOf(report).map(({ name, depth }) => [name, depth])).toEqual([
      ['read', 0],
      ['brackets.get', 1],
    ]);
  });

  it('follows memory, and leaves what was allocated earlier out of the peak', () => {
    const [old, first, second] = [{}, {}, {}];
    const report = profile(() =>
      span('work', () => {
        probe.sink.free(old, 1000, 0);
        probe.sink.allocate(first, 30, 0);
        probe.sink.allocate(second, 20, 0);
        probe.sink.free(first, 30, 0);
        probe.sink.copy(7, 0);
        probe.sink.transfer(9, -1, 0);
      }),
    );
    const [allocated, copied, moved] = [
      { count: 2, bytes: 50 },
      { count: 1, bytes: 7 },
      { count: 1, bytes: 9 },
    ];
    expect(report.devices).toEqual([
      {
        device: 0,
        allocated,
        freed: { count: 2, bytes: 1030 },
        copied,
        received: moved,
        liveBytes: 20,
        peakBytes: 50,
      },
    ]);
    expect(row(report, 'work')).toMatchObject({ allocated, copied, transferred: moved });
    expect(report.table()).toMatch(/gpu:0 +50 B in 2 +1\.0 KiB in 2 +50 B +7 B in 1 +9 B in 1/);
  });

  it('keeps maxEvents events of a long run, and still counts them all', () => {
    const report = profile(() => span('all', () => Array.from({ length: 500 }, () => Grid.make([1]))), {
      maxEvents: 10,
    });
    expect(report.events).toHaveLength(10);
    expect(report.events[0].name).toBe('all');
    expect(report.droppedEvents).toBe(991);
    expect(row(report, 'Grid.make')).toMatchObject({ calls: 500, allocated: { bytes: 32_000 } });
    expect(report.table()).toContain('991');
  });
});

describe('starting and stopping', () => {
  it('leaves the very same methods behind, even when the work throws', () => {
    const before = Object.getOwnPropertyDescriptors(Grid.prototype);
    expect(() => profile(() => Grid.make([1]).fail())).toThrow('refused');
    expect(Object.getOwnPropertyDescriptors(Grid.prototype)).toEqual(before);
    expect(probe.sink).toBeNull();
  });

  it('marks a refused call', () => {
    const report = profile(() => expect(() => new Grid([1]).fail()).toThrow(RangeError));
    expect(callsOf(report)).toMatchObject([{ name: 'Grid.fail', threw: true }]);
  });

  it('follows an asynchronous function to its end', async () => {
    const report = await profile(async () => Grid.make(await Promise.resolve([1])));
    expect(row(report, 'Grid.make').calls).toBe(1);
    await expect(profile(() => Promise.reject(new Error('late')))).rejects.toThrow('late');
    expect(probe.sink).toBeNull();
  });

  it('refuses a second profile and a bad limit', () => {
    const running = startProfile();
    expect(() => startProfile()).toThrow(/startProfile: a profile is already running/);
    expect(running.stop()).toBe(running.stop());
    expect(() => startProfile({ maxEvents: -1 })).toThrow(/maxEvents .* -1/);
    expect(running.stop().table()).toBe('No calls were recorded.');
  });
});

describe('ids', () => {
  it('keep nothing alive and are not given out again after a collection', () => {
    const url = (name) => JSON.stringify(pathToFileURL(join(packageRoot, 'dist', name, 'index.js')).href);
    const script = `
      import { profile } from ${url('profiler')};
      const results = [];
      for (const { zeros } of [await import(${url('legacy')}), await import(${url('modern')})]) {
        const references = [];
        const run = () => profile(() => references.push(new WeakRef(zeros([1 << 20]).Add(1))));
        const idsOf = ({ events }) =>
          events.flatMap(({ output, bufferId }) => [output?.tensorId, output?.storageId, bufferId]).filter(Boolean);
        const collect = async () => {
          for (let round = 0; round < 3; round++) await new Promise(setImmediate).then(() => gc());
          return process.memoryUsage().arrayBuffers;
        };
        const first = run();
        const bytes = await collect();
        const alive = references[0].deref() !== undefined;
        results.push({ alive, bytes, earlier: idsOf(first), later: idsOf(run()) });
      }
      console.log(JSON.stringify(results));`;
    const output = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script]);
    const results = JSON.parse(output.toString());
    expect(results).toHaveLength(2);
    for (const { alive, bytes, earlier, later } of results) {
      expect(alive).toBe(false);
      expect(bytes).toBeLessThan(8 << 20);
      expect(Math.min(earlier.length, later.length)).toBeGreaterThan(3);
      expect(Math.min(...later)).toBeGreaterThan(Math.max(...earlier));
    }
  });
});

describe('the Chrome trace', () => {
  it('has nested slices in order, memory marks and a counter, with names kept as text', () => {
    const folder = mkdtempSync(join(tmpdir(), 'trace-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const report = profile(() => span('a "quoted"\nname', () => Grid.make([2, 3])));
    report.writeChromeTrace(join(folder, 'trace.json'));
    const { traceEvents } = JSON.parse(readFileSync(join(folder, 'trace.json'), 'utf8'));
    const [outer, inner, mark, counter] = traceEvents.filter(({ ph }) => ph !== 'M');
    expect(outer).toMatchObject({ ph: 'X', name: 'a "quoted"\nname', pid: 1, tid: 1 });
    expect(inner.args.output).toMatchObject({ shape: '[2,3]', device: 'cpu' });
    expect(inner.ts).toBeGreaterThanOrEqual(outer.ts);
    expect(inner.ts + inner.dur).toBeLessThanOrEqual(outer.ts + outer.dur);
    expect(inner.dur).toBeCloseTo(callsOf(report)[1].duration * 1000, 2);
    expect(mark).toMatchObject({ ph: 'i', name: 'allocate', args: { bytes: 64 } });
    expect(counter).toMatchObject({ ph: 'C', name: 'memory on cpu', args: { bytes: 64 } });
    expect(() => report.writeChromeTrace(join(folder, 'no', 'such'))).toThrow(
      /writeChromeTrace: cannot write/,
    );
  });
});
