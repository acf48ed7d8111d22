import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { findPython } from '../../support/python.js';
import { frameReader, headOf } from '../../torch/frames.js';
import { pytorch } from '../../torch/session.js';
import { needs, posix } from '../needs.js';

const entry = JSON.stringify(pathToFileURL(join(packageRoot, 'dist/torch/index.js')));
const script = (body) => [
  '--expose-gc',
  '--input-type=module',
  '-e',
  `import * as torch from ${entry};${body}`,
];

function parity(env) {
  const args = [join(packageRoot, 'dist/cli/main.js'), 'parity', 'modern', 'modern-torch'];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env } });
}

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container nothing may collect an orphan that has ended.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
const expectToEnd = (pid) => vi.waitFor(() => expect(isRunning(pid)).toBe(false), 30_000);

test('frames arrive whole wherever the stream is cut', () => {
  const frames = [
    { text: '"π"', bytes: Uint8Array.of(1, 2, 3) },
    { text: '{}', bytes: new Uint8Array() },
  ];
  const stream = Buffer.concat(frames.flatMap((frame) => [headOf(frame), frame.bytes]));
  for (let cut = 0; cut <= stream.length; cut++) {
    const received = [];
    const read = frameReader((frame) => received.push(frame));
    read(stream.subarray(0, cut));
    read(stream.subarray(cut));
    expect(received).toEqual(frames);
  }
});

test('a missing interpreter is exit status 2, with how to install PyTorch', () => {
  const { status, stderr } = parity({ TENSORSHIFT_TORCH_PYTHON: 'no-such-python' });
  expect(stderr).toMatch(/^PyTorch was not found: no-such-python cannot be run.*pip install torch/);
  expect(status).toBe(2);
});

describe('with PyTorch', () => {
  needs(() => findPython(pytorch));

  test("an installation that does not load is exit status 2, with Python's reason", () => {
    const folder = mkdtempSync(join(tmpdir(), 'torch-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'torch.py'), 'raise ImportError("libtorch is missing")');
    const { status, stderr } = parity({ PYTHONPATH: folder });
    expect(stderr).toMatch(/^PyTorch did not start.*libtorch is missing/s);
    expect(status).toBe(2);
  });

  test('the collector frees dropped tensors, and Node exits by itself and takes Python along', async () => {
    const body = `
      const view = torch.ones([2, 3]).permute([1, 0]);
      for (let i = 0; i < 50; i++) view.Add(i);
      const before = torch.live_allocations();
      for (let i = 0; i < 200 && torch.live_allocations() > 1; i++) await new Promise((go) => setTimeout(go, 5, gc()));
      console.log(JSON.stringify([torch.torchInfo().pid, before, torch.live_allocations(), view.Sum().to_vector()]));`;
    const { stdout, status } = spawnSync(process.execPath, script(body), {
      encoding: 'utf8',
      timeout: 100_000,
    });
    const [pid, ...counts] = JSON.parse(stdout);
    expect([status, ...counts]).toEqual([0, 51, 1, [6]]);
    await expectToEnd(pid);
  });

  test.runIf(posix)('Python ends in mid-computation when Node is killed', async () => {
    const body = `
      const a = torch.ones([5000, 5000], torch.Type.Int64);
      console.log(torch.torchInfo().pid);
      a.Matmul(a);`;
    const node = spawn(process.execPath, script(body));
    const pid = Number(await once(node.stdout, 'data'));
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(isRunning(pid)).toBe(true);
    node.kill('SIGKILL');
    await expectToEnd(pid);
  });
});
