/** Flowgraphs of real blocks whose parameters are drawn from their schemas. */
import fc from 'fast-check';
import { BUILT_IN_BLOCKS } from '../../src/blocks/index.ts';
import type { ParamSchema } from '../../src/runtime/params.ts';
import { SAMPLES, sampleGraph, typeOf } from './block-samples.ts';

const MAGNITUDES = [
  0, 1e-300, 1e-12, 1e-6, 0.001, 0.1, 0.5, 1, 2, 3, 7, 64, 1000, 1e4, 1e6, 1e9, 1e15, 1e300,
];
const TEXTS = ['barker7', 'golay16', 'frank16', 'chirp', 'mseq31', 'p4-65536', '+-', '+', '', '<b>&'];

function numbersOf(schema: ParamSchema): number[] {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = schema;
  return [minimum, maximum, ...MAGNITUDES.flatMap((size) => [size, -size])].filter(
    (value) =>
      value >= minimum &&
      value <= maximum &&
      value > exclusiveMinimum &&
      value < exclusiveMaximum &&
      (schema.type !== 'integer' || Number.isInteger(value)),
  );
}

/** Values that the schema allows, with the extremes as likely as any. */
export function valuesOf(schema: ParamSchema): fc.Arbitrary<unknown> {
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.type === 'boolean') return fc.boolean();
  if (schema.type === 'string') return fc.constantFrom(...TEXTS);
  if (schema.items) return fc.array(valuesOf(schema.items), { minLength: schema.minItems, maxLength: 3 });
  if (schema.type !== 'object') return fc.constantFrom(...numbersOf(schema));
  const members = Object.entries(schema.properties ?? {}).map(([name, member]) => [name, valuesOf(member)]);
  return fc
    .subarray(members, { maxLength: Math.min(3, members.length) })
    .chain((chosen) =>
      fc.record(
        Object.fromEntries(
          members.filter(
            (member) => chosen.includes(member) || schema.required?.includes(member[0] as string),
          ),
        ),
      ),
    );
}

function changesTo(name: string) {
  const { params } = BUILT_IN_BLOCKS.find(({ type }) => type === typeOf(name));
  return Object.entries(params)
    .filter(([, { schema }]) => schema.format !== 'path')
    .map(([param, { schema }]) => valuesOf(schema).map((value) => ({ name, param, value })));
}

/** A working graph, at times with one more block at its end, and with a few parameters changed. */
export const randomGraphs = fc
  .tuple(fc.constantFrom(...Object.keys(SAMPLES)), fc.constantFrom(...Object.keys(SAMPLES)), fc.boolean())
  .chain(([last, extra, isExtended]) => {
    const graph = sampleGraph(last);
    if (isExtended && !(extra in graph.blocks)) {
      graph.blocks[extra] = sampleGraph(extra).blocks[extra];
      graph.connections.push(`${last} -> ${extra}`);
    }
    const anywhere = Object.keys(graph.blocks).flatMap(changesTo);
    const change = fc.oneof(
      fc.oneof(...anywhere),
      fc.oneof(...(changesTo(last).length ? changesTo(last) : anywhere)),
    );
    return fc.array(change, { minLength: 1, maxLength: 4 }).map((changes) => {
      const changed = structuredClone(graph);
      for (const { name, param, value } of changes) changed.blocks[name][param] = value;
      return changed;
    });
  });
