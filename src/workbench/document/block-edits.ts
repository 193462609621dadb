/** Changes to a flowgraph's blocks and variables. Each gives the new text. */
import { getNodePath, getNodeValue } from 'jsonc-parser';
import { checkBlockId, parseEndpoint, portName } from '../../runtime/graph.ts';
import { canCarry } from '../../runtime/ports.ts';
import type { BlockType } from './block-type.ts';
import {
  appendAt,
  mapTexts,
  membersOf,
  nodeAt,
  parse,
  removeAt,
  renameAt,
  setAt,
  sourceOf,
  textsUnder,
} from './json-text.ts';
import { bypass, connect, disconnect } from './link-edits.ts';
import { type End, type Link, linkName, type Outline, type Side, splitChain } from './outline.ts';

export const emptyFlowgraph = (): string => '{\n  "version": 1,\n  "blocks": {},\n  "connections": []\n}\n';

/** Why a block cannot take a name, if it cannot. */
export function blockNameFault({ blocks }: Outline, name: string): string | undefined {
  if (blocks.has(name)) return `Another block is named "${name}".`;
  return checkBlockId(name.replace('→', '->'))[0]?.suggestion;
}

/** The first of `stem`, `stem2`, `stem3` … that is free. */
export function freeName(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem.replace(/\d+$/, '')}${count}`;
  return name;
}

export function nameForType(outline: Outline, type: string): string {
  const stem =
    type
      .replace(/^.*[/\\]|\.jsonc?$/gi, '')
      .replace(/\.|->|→/g, '-')
      .trim() || 'block';
  return freeName(stem, (name) => outline.blocks.has(name));
}

export function addBlock(text: string, id: string, type: string): string {
  return setAt(text, ['blocks', id], `{ "type": ${JSON.stringify(type)} }`);
}

export function addPlugin(text: string, specifier: string): string {
  if (!nodeAt(parse(text), ['plugins'])) return setAt(text, ['plugins'], JSON.stringify([specifier]));
  const plain = (path: string): string => path.replace(/^\.\//, '');
  const isListed = textsUnder(nodeAt(parse(text), ['plugins'])).some(
    ({ value }) => plain(value) === plain(specifier),
  );
  return isListed ? text : appendAt(text, ['plugins'], JSON.stringify(specifier));
}

export function removeBlock(outline: Outline, id: string): string {
  let current = outline.withText(bypass(outline, id));
  for (const side of ['inputs', 'outputs'] as const) {
    const exposed = current.exposed(side).filter(({ end }) => end.block === id);
    current = current.withText(
      exposed.reduceRight((text, { node }) => removeAt(text, getNodePath(node)), current.text),
    );
  }
  return removeAt(current.text, ['blocks', id]);
}

export function renameBlock({ text, root }: Outline, id: string, name: string): string {
  const mentions = ['connections', 'inputs', 'outputs'].flatMap((section) =>
    textsUnder(nodeAt(root, [section])),
  );
  const renamed = mapTexts(text, mentions, (chain) =>
    splitChain(chain)
      .map((part) => (parseEndpoint(part).block === id ? part.replace(id, () => name) : part))
      .join(''),
  );
  return renameAt(renamed, ['blocks', id], name);
}

/** Copies blocks with their parameters and with what feeds them. */
export function duplicateBlocks(
  outline: Outline,
  ids: readonly string[],
): { text: string; copies: string[] } {
  const copies = new Map<string, string>();
  let { text } = outline;
  for (const [id, node] of membersOf(nodeAt(outline.root, ['blocks']))) {
    if (!ids.includes(id)) continue;
    const copy = freeName(id, (name) => outline.blocks.has(name) || [...copies.values()].includes(name));
    copies.set(id, copy);
    text = setAt(text, ['blocks', copy], sourceOf(outline.text, node));
  }
  const moved = ({ block, port }: End): End => ({ block: copies.get(block) ?? block, port });
  for (const { from, to } of outline.links.filter((link) => copies.has(link.to.block))) {
    text = connect(outline.withText(text), { from: moved(from), to: moved(to) });
  }
  return { text, copies: [...copies.values()] };
}

/** The new type's port for each old one in use: that of the same name, or else a free one of the same kind. */
function matchPorts(outline: Outline, id: string, side: Side, type: BlockType): Map<string, string> {
  const ends = [
    ...outline.links.map((link) => (side === 'inputs' ? link.to : link.from)),
    ...outline.exposed(side).map(({ end }) => end),
  ];
  const used = [...new Set(ends.filter(({ block }) => block === id).map(({ port }) => port))];
  const matches = new Map(
    used.filter((port) => type[side].some(({ name }) => name === port)).map((port) => [port, port]),
  );
  for (const port of used.filter((name) => !matches.has(name))) {
    const free = type[side].filter(({ name }) => ![...matches.values()].includes(name));
    const match =
      free.find((candidate) => canCarry(candidate, outline.portOf({ block: id, port }, side) ?? {})) ??
      (port === outline.firstPort(id, side) ? free[0] : undefined);
    if (match) matches.set(port, match.name);
  }
  return matches;
}

/** Keeps the block's name, its connections, and the parameters that the new type has too. */
export function replaceType(
  outline: Outline,
  id: string,
  type: BlockType,
): { text: string; dropped: string[] } {
  const ports = {
    inputs: matchPorts(outline, id, 'inputs', type),
    outputs: matchPorts(outline, id, 'outputs', type),
  };
  const moved = (end: End, side: Side): End | undefined => {
    const port = end.block === id ? ports[side].get(end.port) : end.port;
    return port === undefined ? undefined : { block: end.block, port };
  };
  const wanted = outline.hops.flatMap((link): Link[] => {
    const [from, to] = [moved(link.from, 'outputs'), moved(link.to, 'inputs')];
    return from && to ? [{ from, to }] : [];
  });
  const dropped = [...membersOf(nodeAt(outline.root, ['blocks', id]))]
    .filter(([name, node]) => {
      const schema = type.params.properties?.[name];
      const value = getNodeValue(node);
      return (
        name !== 'type' &&
        (!schema || (schema.enum?.includes(value) === false && !String(value).startsWith('=')))
      );
    })
    .map(([name]) => name);
  let text = setAt(outline.text, ['blocks', id, 'type'], JSON.stringify(type.type));
  for (const name of dropped) text = removeAt(text, ['blocks', id, name]);
  for (const side of ['inputs', 'outputs'] as const) {
    for (const { end, node } of outline.exposed(side).filter((exposed) => exposed.end.block === id)) {
      const match = moved(end, side);
      if (match && match.port !== end.port)
        text = setAt(text, getNodePath(node), JSON.stringify(portName(match)));
    }
  }
  const names = wanted.map(linkName);
  text = disconnect(outline.withText(text), (link) => !names.includes(linkName(link)));
  return { text: wanted.reduce((edited, link) => connect(outline.withText(edited), link), text), dropped };
}

/** The blocks after `id` that cannot take what it gives, because that is what they make: `group` after a whole detector. */
export function supersededBy(outline: Outline, id: string): string[] {
  const isSuperseded = (link: Link): boolean => {
    const { block } = link.to;
    const [given, made] = [outline.portOf(link.from, 'outputs'), outline.typeOf(block)?.outputs ?? []];
    const isMainInput = link.to.port === outline.firstPort(block, 'inputs');
    return (
      isMainInput &&
      !outline.fits(link) &&
      given?.kind === 'records' &&
      made.length === 1 &&
      made[0].type !== undefined &&
      canCarry(made[0], given)
    );
  };
  return outline.links
    .filter((link) => link.from.block === id && isSuperseded(link))
    .map(({ to }) => to.block);
}

const VARIABLE_NAME = /^[\p{L}_$][\p{L}\d_$]*$/u;
/** A quoted text, a number, or a name with the bracket that would make it a function's. */
const TOKEN = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[\d.]+(?:e[-+]?\d+)?|[\p{L}_$][\p{L}\d_$]*(?:\s*\()?/giu;

export function variableNameFault({ root }: Outline, name: string): string | undefined {
  if (nodeAt(root, ['variables', name])) return `Another variable is named "${name}".`;
  const isFit = VARIABLE_NAME.test(name) && !['true', 'false', 'null', 'this'].includes(name);
  return isFit ? undefined : 'Start with a letter, and go on with letters and digits, as in rateHz.';
}

export const mentions = (value: string, variable: string): boolean =>
  value.startsWith('=') && [...value.matchAll(TOKEN)].some(([token]) => token === variable);

export function renameVariable({ text, root }: Outline, variable: string, name: string): string {
  const values = ['variables', 'blocks'].flatMap((section) => textsUnder(nodeAt(root, [section])));
  const renamed = mapTexts(text, values, (value) =>
    value.startsWith('=') ? value.replace(TOKEN, (token) => (token === variable ? name : token)) : value,
  );
  return renameAt(renamed, ['variables', variable], name);
}
