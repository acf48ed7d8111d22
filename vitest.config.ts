import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  // Node 20 has no `using`, so it must be lowered.
  oxc: { target: 'es2023' },
  test: {
    include: [mode === 'slow' ? 'test/slow/**/*.test.ts' : 'test/**/*.test.ts'],
    exclude: mode === 'slow' ? [] : ['test/slow/**'],
    // The default leaves one core idle, which on two cores is half the machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
