/** Writes the JSON Schemas with which editors complete and check our files. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { blockEntries } from '../../src/report/block-reference.ts';
import { FILE_SCHEMA } from '../../src/runtime/loading/flowgraph-file.ts';
import type { ParamSchema } from '../../src/runtime/params.ts';
import { scenarioSchema } from '../../src/scenario/schema.ts';
import { SWEEP_SCHEMA } from '../../src/sweep/sweep-file.ts';

const FOLDER = 'dist/schemas';

const EXPRESSION = {
  type: ['string', 'null'],
  pattern: '^=',
};

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

/** In standard keywords alone. `member` does the same for the schemas inside. */
function standard(schema: ParamSchema, member: (inner: ParamSchema) => object = standard): ParamSchema {
  const {
    unit,
    format: _format,
    patternProperties: _paths,
    description,
    properties,
    items,
    ...rest
  } = schema;
  return {
    ...rest,
    description: unit ? `${description ?? ''} Unit: ${unit}.`.trim() : description,
    properties: properties && mapValues(properties, (inner) => member(inner)),
    items: items && member(items),
  };
}

/** An expression may stand for any value at any depth, and null leaves the value out. */
function orExpression(schema: ParamSchema): object {
  const { description, default: fallback, ...value } = standard(schema, orExpression);
  const isAnyText = value.type === undefined && value.enum === undefined;
  return {
    description,
    default: fallback,
    ...(isAnyText ? {} : { anyOf: [value, { $ref: '#/definitions/expression' }] }),
  };
}

function flowgraphSchema(): object {
  const entries = blockEntries();
  const { blocks } = FILE_SCHEMA.properties;
  const knownType = {
    enum: entries.map(({ type }) => type),
    enumDescriptions: entries.map(({ summary }) => summary),
  };
  const nestedType = { type: 'string', pattern: '\\.[jJ][sS][oO][nN][cC]?$' };
  const withType = (type: object): object => ({ type: 'object', properties: { type } });
  const parameters = entries.map(({ type, summary, params }) => {
    const { properties, ...rest } = standard(params, orExpression);
    return {
      if: { ...withType({ const: type }), required: ['type'] },
      // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
      then: {
        ...rest,
        additionalProperties: false,
        description: summary,
        properties: { type: { description: summary }, ...properties },
      },
    };
  });
  const block = {
    ...blocks.additionalProperties,
    properties: {
      type: {
        description: 'A built-in type, one from a plug-in, or the path of a flowgraph file.',
        anyOf: [knownType, { type: 'string' }],
      },
    },
    allOf: parameters,
  };
  return {
    ...FILE_SCHEMA,
    properties: { ...FILE_SCHEMA.properties, blocks: { ...blocks, additionalProperties: block } },
    // A flowgraph with ports may use the plug-ins of the one that it is nested in.
    if: { anyOf: ['plugins', 'inputs', 'outputs'].map((name) => ({ required: [name] })) },
    else: {
      properties: {
        blocks: { type: 'object', additionalProperties: withType({ anyOf: [knownType, nestedType] }) },
      },
    },
    definitions: { expression: EXPRESSION },
  };
}

export function writeEditorSchemas(): void {
  const schemas = { flowgraph: flowgraphSchema(), scenario: standard(scenarioSchema), sweep: SWEEP_SCHEMA };
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, schema] of Object.entries(schemas)) {
    const head = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      title: `Skywave ${name}`,
      allowComments: true,
      allowTrailingCommas: true,
    };
    writeFileSync(`${FOLDER}/${name}.schema.json`, `${JSON.stringify({ ...head, ...schema }, null, 1)}\n`);
  }
}
