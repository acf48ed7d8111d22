import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `using`, so it must be lowered.
  oxc: { target: 'es2023' },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
