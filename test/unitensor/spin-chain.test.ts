import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { hasGpu } from '../needs.js';

function energies(...args) {
  const script = join(packageRoot, 'dist/examples/spin-chain/main.js');
  const lines = execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' }).matchAll(
    /^(\S+) +(\S+) after/gm,
  );
  return Object.fromEntries([...lines].map(([, subject, energy]) => [subject, Number(energy)]));
}

it('finds the ground state of six spins on both designs', () => {
  const exact = expect.closeTo(-2.802775637732, 9);
  expect(energies('--sites', '6', 'legacy', 'modern')).toEqual({ legacy: exact, modern: exact });
});

it.runIf(hasGpu())('finds the ground state of four spins on WebGPU', () => {
  const exact = expect.closeTo(-2, 9);
  expect(energies('legacy-webgpu', 'modern-webgpu')).toEqual({
    'legacy-webgpu': exact,
    'modern-webgpu': exact,
  });
});
