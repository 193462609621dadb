/** Compiles the built-in schemas ahead of time. Loading Ajv and compiling them would double a check's work. */
import { resolve } from 'node:path';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import type { Plugin } from 'esbuild';
import { BUILT_IN_BLOCKS } from '../../src/blocks/index.ts';
import { AJV_OPTIONS } from '../../src/formats/schema-errors.ts';
import { FILE_SCHEMA } from '../../src/runtime/loading/flowgraph-file.ts';
import { paramsSchema } from '../../src/runtime/plan.ts';
import { scenarioSchema } from '../../src/scenario/schema.ts';

const SCHEMAS: readonly object[] = [FILE_SCHEMA, scenarioSchema, ...BUILT_IN_BLOCKS.map(paramsSchema)];

/** Stands in for schema-errors.ts, which it loads only for another schema, or to explain a fault. */
function precompiledModule(): string {
  const ajv = new Ajv({ ...AJV_OPTIONS, messages: false, code: { source: true } });
  const makers = SCHEMAS.map(
    (schema) =>
      `[${JSON.stringify(JSON.stringify(schema))}, (module) => { ${standalone.default(ajv, ajv.compile(schema))} return module.exports; }]`,
  );
  return `
    const makers = new Map([${makers.join(',\n')}]);
    const validators = new WeakMap();
    export function schemaErrors(schema, value) {
      if (!validators.has(schema)) validators.set(schema, makers.get(JSON.stringify(schema))?.({}));
      return validators.get(schema)?.(value) ? [] : require('./schema-errors.ts').schemaErrors(schema, value);
    }`;
}

export const precompiledValidators: Plugin = {
  name: 'precompiled-validators',
  setup(build) {
    const namespace = 'precompiled';
    build.onResolve({ filter: /\/schema-errors\.ts$/, namespace: 'file' }, () => ({
      path: 'validators',
      namespace,
    }));
    build.onLoad({ filter: /./, namespace }, () => ({
      contents: precompiledModule(),
      resolveDir: resolve('src/formats'),
    }));
  },
};
