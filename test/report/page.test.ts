import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { benchCheck, parityCheck, replayCheck, verifyCheck } from '../../cli/report/checks.js';
import type { Findings } from '../../cli/report/findings.js';
import { renderPage } from '../../cli/report/page.js';
import { overviewSvg } from '../../cli/report/plots/overview.js';
import { checklist } from '../../migration/checklist.js';
import { calls, distinct } from '../../parity/calls/index.js';
import { toCode } from '../../parity/calls/to-code.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import type { ParityReport } from '../../parity/run/report.js';
import { runRequest } from '../../subjects/request.js';
import { launchChromium, skipsChromium } from '../chromium.js';
import { scratch } from '../cli/run.js';
import { bench, benchOf, verify } from './fixtures.js';

const hostile = `"'></code></pre></style></title></svg><img id="planted" src="planted.png"><script>document.title='planted'</script>&amp;`;

/** The ratio of the luminances of two `rgb(...)` colours, as WCAG defines it. */
function contrast(...colours: string[]) {
  const luminances = colours.map((colour) => {
    const [r, g, b] = colour.match(/\d+/g)!.map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  });
  return Math.max(...luminances) / Math.min(...luminances);
}

describe.skipIf(skipsChromium)('the report in Chromium', () => {
  let browser: Browser;
  let agreeing: ParityReport;
  let differing: ParityReport;

  beforeAll(async () => {
    browser = await launchChromium('--disable-gpu');
    const request = { seed: 1, sweep: false, runs: 100 };
    agreeing = await runRequest('legacy', 'modern', request);
    differing = await runRequest('legacy', 'modern', { ...request, ledger: false });
  });
  afterAll(() => browser?.close());

  /** The page's own policy is switched off, so that it hides no request and no script. */
  async function openFile(name: string, content: string) {
    const path = join(scratch(), name);
    writeFileSync(path, content);
    const page = await browser.newPage({ bypassCSP: true });
    onTestFinished(() => page.close());
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    expect(requests).toEqual([pathToFileURL(path).href]);
    return page;
  }

  const open = async (findings: Findings, command = 'tensorshift tour') =>
    openFile('report.html', await renderPage(findings, { command, time: new Date(0) }));

  const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();

  const everything = (): Findings => ({
    checks: [parityCheck(differing), benchCheck(bench), verifyCheck(verify)],
    parities: [differing, agreeing],
    ledger: ledgerEntries,
    bench,
    verify,
    checklist: checklist(),
  });

  test('opens with the verdict, and shows a failure as code and on the map', async () => {
    const page = await open(everything());
    const [{ code, difference, call, dtypes }] = differing.failures;
    expect(await page.innerText('body')).toMatch(/^✕ Failed: Parity\./);
    expect((await texts(page, 'h2')).join()).toBe(
      'Failures,Benchmarks,Checklist,Measures,Coverage,Known differences',
    );
    expect(await texts(page, '#failures pre')).toEqual([code.join('\n')]);
    expect(await texts(page, '#failures dd')).toEqual([difference.place, difference.left, difference.right]);
    expect(await page.getAttribute('td[data-level=failed]', 'title')).toBe(
      `${call} of ${dtypes[0]}: differs`,
    );
  });

  test('maps every call, and counts each step once', async () => {
    const page = await open({ checks: [parityCheck(agreeing)], parities: [agreeing] });
    expect(await page.locator('.map tbody tr').count()).toBe(distinct(calls).length);
    const counts = await page.$$eval('td[title]', (cells) =>
      cells.map((cell) => Number(/: (\d+) step/.exec(cell.title)![1])),
    );
    const { compared, excused } = agreeing.steps;
    const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b);
    expect(sum(counts)).toBe(compared + sum(Object.values(excused)));
    expect(await page.locator('td[data-level="0"]').count()).toBe(counts.filter((n) => n === 0).length);
  });

  test('gives each ledger entry its count, its witness and the two answers', async () => {
    const report = { ...agreeing, steps: { ...agreeing.steps, excused: { 'int32-mod-uint16': 7, mine: 2 } } };
    const page = await open({ checks: [parityCheck(report)], parities: [report], ledger: ledgerEntries });
    const { witness } = ledgerEntries.find(({ id }) => id === 'int32-mod-uint16')!;
    const first = '.entry:first-of-type';
    expect((await texts(page, '.entry summary > :first-child')).slice(0, 3)).toEqual([
      '7 steps',
      '2 steps',
      'not seen',
    ]);
    await page.click(`${first} summary`);
    expect(await page.innerText(`${first} pre`)).toBe(toCode(witness).join('\n'));
    expect((await texts(page, `${first} dd`)).slice(1)).toEqual(['0', '3']);
    expect(await page.locator('.entry .answers').count()).toBe(ledgerEntries.length);
  });

  test('plots times on a log scale with intervals, and labels a software adapter', async () => {
    const page = await open({ checks: [benchCheck(bench)], bench });
    expect(await texts(page, 'figure h3')).toEqual(['fill', 'gpu-add (software adapter)']);
    expect(await texts(page, 'figure:first-of-type .narrow [aria-label="x-axis tick label"] text')).toEqual([
      '0.1 ms',
      '',
      '10 ms',
      '',
      '1 s',
      '',
    ]);
    const spans = await page.$$eval('figure:first-of-type .wide [aria-label=rule] line', (lines) =>
      lines.map((line) => ['x1', 'x2'].map((end) => Number(line.getAttribute(end)))),
    );
    // The four times rise tenfold, and each interval spans a factor of four.
    const decade = spans[1][0] - spans[0][0];
    expect(decade).toBeGreaterThan(20);
    expect(spans.map(([low]) => (low - spans[0][0]) / decade)).toEqual(
      [0, 1, 2, 3].map((n) => expect.closeTo(n)),
    );
    for (const [low, high] of spans) expect((high - low) / decade).toBeCloseTo(Math.log10(4));
  });

  test('ticks only the gates that ran', async () => {
    const partial = { ...verify, steps: [verify.steps[1]], measurements: undefined };
    const page = await open({ checks: [verifyCheck(partial)], verify: partial, checklist: checklist() });
    expect(await texts(page, '.step > b')).toEqual(['2']);
    expect(await texts(page, '.gates')).toEqual(['✓ types✓ probes✓ parity✓ benchmark']);
  });

  test('gives a plot the width of the page, and shows a missed target as no failure', async () => {
    const page = await open({ checks: [benchCheck(bench)], bench });
    for (const width of [1280, 400]) {
      await page.setViewportSize({ width, height: 600 });
      const plots = page.locator('figure:first-of-type svg:visible');
      expect(await plots.count()).toBe(1);
      expect((await plots.boundingBox())!.width).toBeGreaterThan(0.8 * width);
    }
    expect(await texts(page, '[data-outcome=missed]')).toHaveLength(1);
    expect(await texts(page, '[data-outcome=fails]')).toEqual([]);
  });

  test('fits a narrow screen, and is legible in light and dark', async () => {
    const page = await open(everything());
    await page.setViewportSize({ width: 320, height: 600 });
    await page.$$eval('details', (all) => all.map((details) => details.setAttribute('open', '')));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    const grounds = new Set();
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const ground = await page.$eval('header', (header) => getComputedStyle(header).backgroundColor);
      const inks = await page.$$eval('p, a, .badge, svg', (all) =>
        all.map((at) => getComputedStyle(at).color),
      );
      for (const ink of new Set(inks)) expect(contrast(ink, ground), ink).toBeGreaterThan(4.5);
      grounds.add(ground);
    }
    expect(grounds.size).toBe(2);
  });

  test('keeps text from a subject or a file as text', async () => {
    const difference = { aspect: 'value', place: hostile, left: hostile, right: hostile } as const;
    const failure = { cause: hostile, sides: [hostile, hostile], code: [hostile], file: hostile } as const;
    const parity = {
      ...differing,
      second: hostile,
      notes: [hostile],
      unsupported: { [hostile]: 1 },
      steps: { ...differing.steps, excused: { [hostile]: 1, constructor: 1 } },
      failures: [{ ...differing.failures[0], ...failure, difference }],
    };
    const replay = {
      ...({ subject: hostile, standard: 'modern', holds: false, programs: 1, compared: 1 } as const),
      skipped: {},
      failures: [{ file: hostile, program: hostile, step: 1, code: [hostile], difference }],
    };
    const timed = {
      ...benchOf({ [hostile]: { [hostile]: 1 } }),
      failures: [{ case: hostile, subject: hostile, message: hostile }],
    };
    const [step] = verify.steps;
    const obstacles = [{ against: hostile, file: hostile, line: 1, message: hostile, detail: [hostile] }];
    const gates = [{ ...step.gates[0], summary: hostile, skipped: [hostile], obstacles }];
    const page = await open(
      {
        checks: [parityCheck(parity), replayCheck(replay), benchCheck(timed)],
        parities: [parity],
        replays: [replay],
        ledger: [{ ...ledgerEntries[0], reason: hostile }],
        bench: timed,
        verify: { ...verify, steps: [{ ...step, gates }] },
        checklist: checklist(),
      },
      hostile,
    );
    expect(await page.locator('script, img, #planted').count()).toBe(0);
    expect(await texts(page, '#failures pre')).toEqual([hostile, hostile, hostile, hostile]);
    expect(await texts(page, '#benchmarks .wide [aria-label="y-axis tick label"] text')).toEqual([hostile]);
    expect(await texts(page, 'header code')).toEqual([hostile]);
  });

  test('draws a standalone SVG that is well formed and brings its own ground', async () => {
    const adapter = { description: hostile, software: true };
    const page = await openFile(
      'plot.svg',
      overviewSvg({ ...bench, adapter, machine: { ...bench.machine, cpu: hostile } }),
    );
    expect(await page.locator('parsererror, script, #planted').count()).toBe(0);
    expect(await texts(page, 'text')).toEqual(
      expect.arrayContaining([
        'gpu-add (software adapter)',
        '10.0 x faster',
        '2.00 x slower',
        'modern-typed',
      ]),
    );
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const fills = await page.$$eval('svg > :first-child, text', (all) =>
        all.map((at) => getComputedStyle(at).fill),
      );
      for (const ink of new Set(fills.slice(1))) expect(contrast(ink, fills[0])).toBeGreaterThan(4.5);
    }
  });
});
