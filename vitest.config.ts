import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => {
  // Installing needs the npm registry, so it has a mode of its own.
  const isInstall = mode === 'install';
  // Node reads these certificates at every start, for up to 0.1 s, and no other test speaks TLS.
  if (!isInstall) delete process.env.NODE_EXTRA_CA_CERTS;
  return {
    test: {
      include: [isInstall ? 'test/install/*.check.ts' : 'test/**/*.test.ts'],
      maxWorkers: '100%',
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  };
});
