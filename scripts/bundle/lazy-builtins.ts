import type { Plugin } from 'esbuild';

/** Each takes milliseconds to load, and most commands import them without calling them. */
const SLOW_BUILTINS =
  /^(node:)?(child_process|crypto|dgram|https?|net|os|stream\/web|tty|worker_threads|zlib|\w+\/promises)$/;

/** Stands in for those modules of Node with getters, so that one is loaded when a member is first read. */
export const lazyBuiltins: Plugin = {
  name: 'lazy-builtins',
  setup(build) {
    const namespace = 'lazy-builtin';
    build.onResolve({ filter: SLOW_BUILTINS }, ({ path }) => ({
      path: path.replace('node:', ''),
      namespace,
    }));
    build.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `
        for (const name of ${JSON.stringify(Object.keys(process.getBuiltinModule(path) ?? {}))}) {
          const get = () => process.getBuiltinModule('${path}')[name];
          Object.defineProperty(exports, name, { enumerable: true, get });
        }`,
    }));
  },
};
