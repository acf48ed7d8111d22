import { describe, expect, test } from 'vitest';
import { readPrograms } from '../../parity/calls/read-programs.js';
import { recordingFiles } from '../../parity/program/files.js';
import { replayPrograms } from '../../parity/run/replay.js';
import { total } from '../../parity/run/report.js';
import { describeReplay } from '../../parity/text/replay.js';
import { openSubject } from '../../subjects/open.js';

const files = new Map(recordingFiles().map((file) => [file, readPrograms(file)]));
const steps = [...files.values()].flat().flatMap((program) => program.steps);

describe("the real library's recordings", () => {
  test('are all there', () => {
    expect([...files.values()].flat()).toHaveLength(1802);
  });

  test('legacy reproduces every defined step', async () => {
    const report = await replayPrograms(await openSubject('legacy'), files);
    expect(report.holds, describeReplay(report)).toBe(true);
    expect(report.compared).toBe(steps.filter((step) => step.expect?.undefined === undefined).length);
  });

  test.each(['modern', 'reference'])(
    '%s reproduces them up to each mark, and gives the right answers',
    async (name) => {
      const report = await replayPrograms(await openSubject(name), files);
      expect(report.holds, describeReplay(report)).toBe(true);
      expect(report.compared + total(report.skipped)).toBe(steps.length);
      if (name === 'modern') expect(Object.keys(report.skipped)).toEqual(['after a departs mark']);
    },
  );

  test('neither design passes for the other', async () => {
    const defects = new Map([...files].filter(([file]) => file.includes('defects')));
    const asModern = await replayPrograms(await openSubject('legacy'), defects, 'modern');
    const asLegacy = await replayPrograms(await openSubject('modern'), defects, 'legacy');
    // Of the 43 cases, five only guard what a rewrite easily breaks.
    expect(asModern.failures.length).toBeGreaterThanOrEqual(37);
    expect(asLegacy.failures.map(({ program }) => program)).toContain('mul-complexfloat');
  });
});
