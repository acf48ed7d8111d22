import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import * as modernInNode from '../../modern/index.js';
import { packageRoot } from '../../support/package-root.js';
import { launchChromium, skipsChromium } from '../chromium.js';
import { hasGpu } from '../needs.js';

// The page's copy of the library.
declare const modern: typeof modernInNode;

/** Runs unchanged in the page on the GPU and here on the CPU. */
async function program({ Tensor, Type }: typeof modernInNode, device: number) {
  const a = Tensor.from_values(Type.Double, [2, 2], [10, 5e-324, 0.1, -7], device);
  const n = Tensor.from_values(Type.Int64, [2], [2n ** 62n + 1n, -9n], device);
  const short = Tensor.from_values(Type.Int16, [2], [3, 2], device);
  const results = [
    a.Div(3),
    a.Matmul(a.permute([1, 0])).Sum(),
    a.astype(Type.Float).Mul({ re: 0.3, im: 1 }),
    n.Div(short),
    n.Mod(short).Cpr(-1n),
  ];
  return Promise.all(results.map(async (result) => (await result.to_cpu_async()).to_vector()));
}

describe.skipIf(skipsChromium || !hasGpu())('in Chromium', () => {
  let server: Server;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    const entryPoints = [join(packageRoot, 'modern/index.ts')];
    const bundle = await build({ entryPoints, bundle: true, write: false, format: 'esm', target: 'es2023' });
    server = createServer(({ url }, response) => {
      const isScript = url === '/modern.js';
      response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
      response.end(
        isScript
          ? bundle.outputFiles[0].text
          : '<script type="module">import * as modern from "/modern.js"; window.modern = modern;</script>',
      );
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    browser = await launchChromium('--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader');
    page = await browser.newPage();
  });

  beforeEach(async () => {
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  test('modern computes on the page’s WebGPU what it computes on the CPU', async () => {
    expect(await page.evaluate(() => modern.openGpu())).toMatchObject({ software: true });
    expect(await page.evaluate(`(${program})(modern, modern.Device.gpu)`)).toEqual(
      await program(modernInNode, modernInNode.Device.cpu),
    );
    expect(await page.evaluate(() => modern.gpuStatistics().dispatches)).toBeGreaterThan(5);
  });

  test('the device must be opened first, and a synchronous read says to await', async () => {
    const read = () =>
      page.evaluate(() => modern.ones([1], modern.Type.Double, modern.Device.gpu).to_vector());
    await expect(read()).rejects.toThrow(/await openGpu\(\)/);
    await page.evaluate(() => modern.openGpu());
    await expect(read()).rejects.toThrow(/Tensor.to_vector: .* `await tensor.to_cpu_async\(\)`/);
  });

  test('integer division by zero changes nothing, and the next read rejects', async () => {
    const outcomes = await page.evaluate(async () => {
      const { Tensor, Type, Device } = modern;
      await modern.openGpu();
      const x = Tensor.from_values(Type.Int16, [2], [12, -8], Device.gpu);
      const read = () => x.to_cpu_async().then((copy) => copy.to_vector(), String);
      x.Div_(Tensor.from_values(Type.Int64, [2], [3, 0], Device.gpu));
      x.Div_(Tensor.from_values(Type.Int64, [2], [2, 2], Device.gpu));
      return [await read(), await read()];
    });
    expect(outcomes).toEqual([expect.stringMatching(/division by zero/), [6, -4]]);
  });

  test('a browser with no adapter says so', async () => {
    const opened = page.evaluate(() => {
      navigator.gpu.requestAdapter = async () => null;
      return modern.openGpu();
    });
    await expect(opened).rejects.toThrow(/GpuUnavailableError: WebGPU: this browser offers no adapter/);
  });

  test('a lost device rejects the read', async () => {
    const read = page.evaluate(async () => {
      const devices: GPUDevice[] = [];
      const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (descriptor) {
        devices.push(await requestDevice.call(this, descriptor));
        return devices[0];
      };
      await modern.openGpu();
      const x = modern.ones([1], modern.Type.Double, modern.Device.gpu);
      devices[0].destroy();
      await x.to_cpu_async();
    });
    await expect(read).rejects.toThrow(/the device was lost/);
  });
});
