import { deviceName, type Recording, type Traffic } from './events.js';

const formatCount = (count: number): string => count.toLocaleString('en-US');

function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

function formatTraffic({ count, bytes }: Traffic): string {
  return count === 0 ? '-' : `${formatBytes(bytes)} in ${formatCount(count)}`;
}

function align(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}

function callTable({ calls }: Recording, rows: number): string {
  if (calls.length === 0) return 'No calls were recorded.';
  const allTime = calls.reduce((sum, call) => sum + call.selfTime, 0);
  const table = align([
    ['Call', 'Calls', 'Self %', 'Self ms', 'Total ms', 'Allocated', 'Copied', 'Transferred'],
    ...calls
      .slice(0, rows)
      .map((call) => [
        call.name,
        formatCount(call.calls),
        (allTime > 0 ? (100 * call.selfTime) / allTime : 0).toFixed(1),
        call.selfTime.toFixed(3),
        call.totalTime.toFixed(3),
        ...[call.allocated, call.copied, call.transferred].map(formatTraffic),
      ]),
  ]);
  return calls.length > rows ? `${table}\n... and ${calls.length - rows} more` : table;
}

function deviceTable({ devices }: Recording): string {
  return align([
    ['Device', 'Allocated', 'Freed', 'Peak', 'Copied', 'Received'],
    ...devices.map((summary) => [
      deviceName(summary.device),
      formatTraffic(summary.allocated),
      formatTraffic(summary.freed),
      formatBytes(summary.peakBytes),
      formatTraffic(summary.copied),
      formatTraffic(summary.received),
    ]),
  ]);
}

export function summaryTable(recording: Recording, rows: number): string {
  const parts = [callTable(recording, rows)];
  if (recording.devices.length > 0) parts.push(deviceTable(recording));
  if (recording.droppedEvents > 0) {
    const dropped = formatCount(recording.droppedEvents);
    parts.push(`The last ${dropped} events count here but are not in the trace; maxEvents sets the limit.`);
  }
  return parts.join('\n\n');
}
