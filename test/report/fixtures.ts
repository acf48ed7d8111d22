import type { BenchReport } from '../../bench/results.js';
import { median, medianInterval } from '../../bench/statistics.js';
import { judgeTargets } from '../../bench/targets.js';
import { checklist } from '../../migration/checklist.js';
import { gateNames, type VerifyReport } from '../../migration/report.js';

/** Made-up times in milliseconds, by case and subject. */
export function benchOf(times: Record<string, Record<string, number>>): BenchReport {
  const results = Object.entries(times).flatMap(([name, subjects]) =>
    Object.entries(subjects).map(([subject, ms]) => {
      const roundsMs = [0.5, 0.9, 1, 1.1, 2].map((factor) => factor * ms);
      const intervalMs = medianInterval(roundsMs);
      return { case: name, subject, medianMs: median(roundsMs), intervalMs, roundsMs, samples: 5 };
    }),
  );
  return {
    results,
    cases: Object.entries(times).map(([name, subjects]) => ({
      name,
      work: `the work of ${name}`,
      baseline: Object.keys(subjects)[0],
      device: name.startsWith('gpu') ? 'gpu' : 'cpu',
    })),
    targets: judgeTargets(results),
    growth: [],
    footprints: [],
    skipped: [],
    failures: [],
    machine: { cpu: 'Some processor', cores: 2, platform: 'linux x64', node: '20.19.0', load: 0 },
    versions: {},
    adapter: { description: 'SwiftShader, software', software: true },
    quick: true,
    seconds: 1,
    holds: true,
  };
}

export const bench = benchOf({
  fill: { raw: 1, 'modern-typed': 10, modern: 100, legacy: 1000 },
  'gpu-add': { 'legacy-webgpu': 2, 'modern-webgpu': 4 },
});

export const verify: VerifyReport = {
  holds: true,
  seed: 1,
  seconds: 1,
  steps: checklist().map((item) => ({
    ...item,
    holds: true,
    gates: gateNames.map((gate) => ({
      gate,
      outcome: 'passed',
      summary: `what ${gate} checked`,
      obstacles: [],
      skipped: [],
      seconds: 1,
    })),
  })),
  measurements: {
    machine: 'Some processor',
    figures: Array.from({ length: 11 }, (_, step) => ({
      step,
      ownLines: 6000 - 590 * step,
      adoptedLines: 300 * step,
      typeCheckSeconds: 0.5 - step / 50,
      uncheckedCasts: 200 - 20 * step,
      publicMutableFields: step === 0 ? 12 : 0,
      ledgerEntriesLeft: 30 - 3 * step,
      writeNanoseconds: 2000 / (step + 1),
      readNanoseconds: 900 / (step + 1),
    })),
  },
};
