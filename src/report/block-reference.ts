/** The block reference, from the declarations. The command line and the manual both print it. */
import { group } from 'd3-array';
import { BLOCK_FAMILIES } from '../blocks/index.ts';
import { showValue } from '../formats/schema-check.ts';
import type { BlockDefinition } from '../runtime/block.ts';
import { descriptionOf, readFlowgraphFile, shippedSubgraphs } from '../runtime/loading/flowgraph-file.ts';
import type { ParamSchema } from '../runtime/params.ts';
import { paramsSchema } from '../runtime/plan.ts';
import type { Ports } from '../runtime/ports.ts';
import { summarizePort } from '../runtime/ports.ts';

export interface PortEntry {
  readonly name: string;
  readonly carries: string;
  readonly optional: boolean;
}

export interface BlockEntry {
  readonly type: string;
  readonly family: string;
  readonly summary: string;
  readonly details?: string;
  readonly inputs: readonly PortEntry[];
  readonly outputs: readonly PortEntry[];
  /** A JSON Schema. */
  readonly params: ParamSchema;
}

function definitionEntry(definition: BlockDefinition, family: string): BlockEntry {
  const { type, summary, details } = definition;
  const entriesOf = (ports: Ports): PortEntry[] =>
    Object.entries(ports).map(([name, port]) => ({
      name,
      carries: summarizePort(port),
      optional: port.optional,
    }));
  const [inputs, outputs] = [entriesOf(definition.inputs), entriesOf(definition.outputs)];
  return { type, family, summary, details, inputs, outputs, params: paramsSchema(definition) };
}

/** A shipped flowgraph's variables are its parameters, and the comment above each is its description. */
export function subgraphEntry(type: string, path: string): BlockEntry {
  const { file, document } = readFlowgraphFile(path, []);
  const variables = Object.entries(file.variables ?? {});
  const entriesOf = (ports: object = {}): PortEntry[] =>
    Object.keys(ports).map((name) => ({ name, carries: 'samples', optional: false }));
  const properties = variables.map(([name, value]) => [
    name,
    {
      default: value === '=null' ? undefined : (value ?? undefined),
      description: document.commentOn(['variables', name]),
    },
  ]);
  return {
    type,
    family: 'flowgraphs',
    summary: file.title ?? type,
    details: descriptionOf(file),
    inputs: entriesOf(file.inputs),
    outputs: entriesOf(file.outputs),
    params: {
      type: 'object',
      properties: Object.fromEntries(properties),
      required: variables.filter(([, value]) => value === null).map(([name]) => name),
    },
  };
}

export function blockEntries(): BlockEntry[] {
  return [
    ...Object.entries(BLOCK_FAMILIES).flatMap(([family, blocks]) =>
      blocks.map((block) => definitionEntry(block, family)),
    ),
    ...[...shippedSubgraphs()].map(([type, path]) => subgraphEntry(type, path)),
  ];
}

export interface ParamRow {
  /** Such as "prfHz" or "targets[].rangeKm". */
  readonly name: string;
  /** The choices or the type, with bounds and unit. */
  readonly values: string;
  /** The default, "required", or empty. */
  readonly fallback: string;
  readonly description: string;
}

function valuesOf(schema: ParamSchema): string {
  if (schema.enum) return schema.enum.join(', ');
  if (schema.items) return schema.items.properties ? 'list' : `list of ${valuesOf(schema.items)}`;
  const bounds = Object.entries({
    '≥': schema.minimum,
    '>': schema.exclusiveMinimum,
    '≤': schema.maximum,
    '<': schema.exclusiveMaximum,
  })
    .filter(([, limit]) => limit !== undefined)
    .map((bound) => bound.join(' '));
  const type = schema.format ?? (schema.type === 'string' ? 'text' : schema.type);
  return [schema.unit ?? type, ...bounds].filter(Boolean).join(', ');
}

/** A row for each parameter, and for each field within one. */
export function paramRows({ properties = {}, required = [] }: ParamSchema, prefix = ''): ParamRow[] {
  return Object.entries(properties).flatMap(([name, schema]) => [
    {
      name: prefix + name,
      values: valuesOf(schema),
      fallback: required.includes(name)
        ? 'required'
        : schema.default === undefined
          ? ''
          : showValue(schema.default),
      description: schema.description ?? '',
    },
    ...paramRows(schema.items ?? schema, `${prefix}${name}${schema.items ? '[]' : ''}.`),
  ]);
}

export function portsText(ports: readonly PortEntry[], quote = ''): string {
  const texts = ports.map(
    ({ name, carries, optional }) => `${quote}${name}${quote} (${carries}${optional ? ', optional' : ''})`,
  );
  return texts.join(', ') || 'none';
}

const asMarkdown = (text: string): string => text.replace(/[|*<]/g, '\\$&');

function markdownEntry({ type, summary, details, inputs, outputs, params }: BlockEntry): string {
  const rows = paramRows(params).map(
    ({ name, values, fallback, description }) =>
      `| \`${name}\` | ${[values, fallback, description].map(asMarkdown).join(' | ')} |`,
  );
  const parts = [
    `### ${type}`,
    asMarkdown([summary, details].filter(Boolean).join(' ')),
    `Inputs: ${portsText(inputs, '`')}. Outputs: ${portsText(outputs, '`')}.`,
    rows.length > 0
      ? ['| Parameter | Values | Default | Meaning |', '| --- | --- | --- | --- |', ...rows].join('\n')
      : '',
  ];
  return parts.filter(Boolean).join('\n\n');
}

export function blockReferencePage(): string {
  const families = [...group(blockEntries(), ({ family }) => family)];
  const index = families.map(
    ([family, entries]) => `| ${family} | ${entries.map(({ type }) => `[${type}](#${type})`).join(', ')} |`,
  );
  const parts = [
    '# Block reference',
    '`skywave blocks TYPE` prints the same. `npm run docs` writes this page from the declarations.',
    ['| Family | Blocks |', '| --- | --- |', ...index].join('\n'),
    ...families.flatMap(([family, entries]) => [`## Family: ${family}`, ...entries.map(markdownEntry)]),
  ];
  return `${parts.join('\n\n')}\n`;
}
