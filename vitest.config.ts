import { defineConfig } from 'vitest/config';

const TIMEOUTS = { testTimeout: 120_000, hookTimeout: 120_000 };

/** These change no module's state, so one process can import the sources once for all of them. */
const STATELESS = ['test/{blocks,dsp,flowgraphs,physics,report,scenario}/**/*.test.ts'];

export default defineConfig(({ mode }) => {
  // Installing needs the npm registry, so it has a mode of its own.
  if (mode === 'install') return { test: { ...TIMEOUTS, include: ['test/install/*.check.ts'] } };
  // Node reads these certificates at every start, for 0.1 s, and no test speaks TLS.
  delete process.env.NODE_EXTRA_CA_CERTS;
  return {
    test: {
      maxWorkers: '100%',
      projects: [
        { test: { ...TIMEOUTS, name: 'isolated', include: ['test/**/*.test.ts'], exclude: STATELESS } },
        { test: { ...TIMEOUTS, name: 'stateless', include: STATELESS, isolate: false } },
      ],
    },
  };
});
