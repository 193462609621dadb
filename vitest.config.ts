import { defineConfig } from 'vitest/config';

// Installing needs the npm registry, so it has a mode of its own.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'install' ? 'test/install/*.check.ts' : 'test/**/*.test.ts'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
