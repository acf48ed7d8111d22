import { deviceName, type ProfileEvent, type Recording, type VariableInfo } from './events.js';

const track = { pid: 1, tid: 1 };

/** The format counts in microseconds. Whole nanoseconds keep a call inside its caller after rounding. */
const nanoseconds = (milliseconds: number): number => Math.round(milliseconds * 1e6);

function variableArgs(variable: VariableInfo): object {
  const { shape, strides, device } = variable;
  return {
    ...variable,
    shape: JSON.stringify(shape),
    strides: strides && JSON.stringify(strides),
    device: deviceName(device),
  };
}

function traceEvents(event: ProfileEvent): object[] {
  const start = nanoseconds(event.start);
  const place = { ...track, ts: start / 1000 };
  if (event.kind === 'call') {
    const { name, inputs, output, threw } = event;
    const dur = (nanoseconds(event.start + event.duration) - start) / 1000;
    const args = { inputs: inputs.map(variableArgs), output: output && variableArgs(output), threw };
    return [{ ...place, ph: 'X', cat: 'call', name, dur, args }];
  }
  const instant = { ...place, ph: 'i', s: 't', cat: 'memory', name: event.kind };
  if ('from' in event) {
    return [
      { ...instant, args: { bytes: event.bytes, from: deviceName(event.from), to: deviceName(event.to) } },
    ];
  }
  const device = deviceName(event.device);
  return [
    { ...instant, args: { bytes: event.bytes, bufferId: event.bufferId, device } },
    { ...place, ph: 'C', name: `memory on ${device}`, args: { bytes: event.liveBytes } },
  ];
}

/** JSON in the Trace Event Format: a slice for each call, a mark for each memory event, a counter a device. */
export function chromeTrace({ events, droppedEvents }: Recording): string {
  return JSON.stringify({
    traceEvents: [
      { ...track, ph: 'M', name: 'process_name', args: { name: 'tensorshift' } },
      { ...track, ph: 'M', name: 'thread_name', args: { name: 'calls' } },
      ...events.flatMap(traceEvents),
    ],
    displayTimeUnit: 'ns',
    otherData: { droppedEvents },
  });
}
