/** Edits of JSON with comments that touch only the characters they must. jsonc-parser's own reformat lines. */
import { applyEdits, type Edit, type Node, type ParseError, parseTree } from 'jsonc-parser';

export type Path = readonly (string | number)[];

const BLANKS_AND_COMMENTS = /(?:\s|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /[ \t]*(?:\/\*(?:(?!\*\/)[^\r\n])*\*\/[ \t]*)*(?:\/\/[^\r\n]*)?(?=[\r\n])/y;

/** The tree of a text that is well formed. */
export function parse(text: string): Node | undefined {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true });
    return errors.length === 0 ? root : undefined;
  } catch {
    // Its brackets are nested too deeply.
    return undefined;
  }
}

const endOf = ({ offset, length }: Node): number => offset + length;

export const sourceOf = (text: string, node: Node): string => text.slice(node.offset, endOf(node));

/** The members of an object, in the order of the text. Of two with one name the last counts. */
export function membersOf(node: Node | undefined): Map<string, Node> {
  const properties = node?.type === 'object' ? (node.children ?? []) : [];
  return new Map(properties.map(({ children = [] }) => [children[0].value, children[1]]));
}

export const elementsOf = (node: Node | undefined): Node[] => (node?.type === 'array' && node.children) || [];

export function nodeAt(root: Node | undefined, path: Path): Node | undefined {
  return path.reduce(
    (node, key) => (typeof key === 'number' ? elementsOf(node)[key] : membersOf(node).get(key)),
    root,
  );
}

export function textAt(root: Node | undefined, path: Path): string | undefined {
  const node = nodeAt(root, path);
  return node?.type === 'string' ? node.value : undefined;
}

/** Every text value in and under a node. */
export function textsUnder(node: Node | undefined): Node[] {
  if (node?.type === 'string') return [node];
  return [...membersOf(node).values(), ...elementsOf(node)].flatMap(textsUnder);
}

export const lineEndOf = (text: string): string => text.match(/\r\n?|\n/)?.[0] ?? '\n';

function matchEnd(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function commaAfter(text: string, item: Node): number | undefined {
  const next = matchEnd(BLANKS_AND_COMMENTS, text, endOf(item)) ?? endOf(item);
  return text[next] === ',' ? next : undefined;
}

/** What stands on a line before an offset. */
function lineBefore(text: string, offset: number): string {
  const before = text.slice(0, offset);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

const indentAt = (text: string, offset: number): string => lineBefore(text, offset).replace(/\S.*/s, '');

/** Where an item's last line ends, if it shares its lines with nothing but its comma and comments. */
function endOfOwnLine(text: string, item: Node): number | undefined {
  if (lineBefore(text, item.offset).trim() !== '') return undefined;
  const comma = commaAfter(text, item);
  if (/[\r\n]/.test(text.slice(endOf(item), comma ?? 0))) return undefined;
  return matchEnd(REST_OF_LINE, text, comma === undefined ? endOf(item) : comma + 1);
}

const itemOf = (value: Node): Node => (value.parent?.type === 'property' ? value.parent : value);

/** The // comment at the end of a value's own line, or else on the line above it. */
export function commentOn(text: string, value: Node): string | undefined {
  const item = itemOf(value);
  const end = endOfOwnLine(text, item);
  if (end === undefined) return undefined;
  const above = lineBefore(text, text.slice(0, item.offset).trimEnd().length);
  return (text.slice(endOf(item), end).match(/\/\/\s*(.+)/) ?? above.match(/^\s*\/\/\s*(.+)/))?.[1];
}

const insertion = (offset: number, content: string): Edit => ({ offset, length: 0, content });
const deletion = (offset: number, end: number): Edit => ({ offset, length: end - offset, content: '' });

function insertFirst(text: string, container: Node, item: string): string {
  const inside = sourceOf(text, container).slice(1, -1);
  const lineStart = lineEndOf(text) + indentAt(text, container.offset);
  const step = text.match(/[\r\n]([ \t]+)"/)?.[1] ?? '  ';
  const pad = container.type === 'object' ? ' ' : '';
  // The sections of a file take a line for each item.
  const isSpread = /[\r\n]/.test(inside) || !container.parent?.parent?.parent;
  const content = inside.trimEnd() + (isSpread ? lineStart + step + item + lineStart : pad + item + pad);
  return applyEdits(text, [{ offset: container.offset + 1, length: inside.length, content }]);
}

/** Puts an item, which is an element or `"name": value`, at an index, laid out like its neighbour. */
export function insertItem(text: string, container: Node, index: number, item: string): string {
  const items = container.children ?? [];
  if (items.length === 0) return insertFirst(text, container, item);
  const neighbour = items[Math.max(0, index - 1)];
  const end = endOfOwnLine(text, neighbour);
  const gap = end === undefined ? ' ' : lineEndOf(text) + indentAt(text, neighbour.offset);
  if (index === 0) return applyEdits(text, [insertion(neighbour.offset, `${item},${gap}`)]);
  if (end === undefined) return applyEdits(text, [insertion(endOf(neighbour), `, ${item}`)]);
  if (commaAfter(text, neighbour) !== undefined) return applyEdits(text, [insertion(end, `${gap}${item},`)]);
  return `${text.slice(0, endOf(neighbour))},${text.slice(endOf(neighbour), end)}${gap}${item}${text.slice(end)}`;
}

/** The comment at the end of its own line goes with it. All others stay. */
export function removeAt(text: string, path: Path): string {
  const value = nodeAt(parse(text), path);
  const container = value && itemOf(value).parent;
  if (!value || !container?.children) return text;
  const item = itemOf(value);
  const previous = container.children[container.children.indexOf(item) - 1];
  const comma = commaAfter(text, item) ?? (previous && commaAfter(text, previous));
  const lineEnd = endOfOwnLine(text, item);
  const before = text.slice(0, item.offset);
  let [start, end] = [item.offset, endOf(item)];
  if (lineEnd !== undefined) [start, end] = [before.replace(/(\r\n?|\n)[ \t]*$/, '').length, lineEnd];
  else if (comma === end) end = matchEnd(/,[ \t]*/y, text, end) ?? end;
  else start = before.replace(/[ \t]*$/, '').length;
  const isCommaApart = comma !== undefined && (comma < start || comma >= end);
  const edits = [deletion(start, end), ...(isCommaApart ? [deletion(comma, comma + 1)] : [])];
  const edited = applyEdits(text, edits);
  const [open, close] = [container.offset + 1, endOf(container) - 1 - (text.length - edited.length)];
  return edited.slice(open, close).trim() === '' ? applyEdits(edited, [deletion(open, close)]) : edited;
}

/** The order in which a flowgraph's sections are usually written. */
const SECTIONS = [
  '$schema',
  'version',
  'title',
  'description',
  'seed',
  'plugins',
  'variables',
  'inputs',
  'outputs',
  'blocks',
  'connections',
];

function indexForMember(container: Node, name: string): number {
  const items = container.children ?? [];
  if (container.parent || !SECTIONS.includes(name)) return items.length;
  const earlier = SECTIONS.slice(0, SECTIONS.indexOf(name));
  return items.findLastIndex(({ children = [] }) => earlier.includes(children[0].value)) + 1;
}

/** Writes JSON source at a path, making what leads to it. An index past the end appends. */
export function setAt(text: string, path: Path, source: string): string {
  const root = parse(text);
  const node = nodeAt(root, path);
  if (node) return applyEdits(text, [{ offset: node.offset, length: node.length, content: source }]);
  if (!root) return text;
  const [outer, key] = [path.slice(0, -1), path[path.length - 1]];
  const container = nodeAt(root, outer);
  if (container?.type !== (typeof key === 'number' ? 'array' : 'object')) {
    return setAt(setAt(text, outer, typeof key === 'number' ? '[]' : '{}'), path, source);
  }
  if (typeof key === 'number') return insertItem(text, container, elementsOf(container).length, source);
  return insertItem(text, container, indexForMember(container, key), `${JSON.stringify(key)}: ${source}`);
}

export const appendAt = (text: string, path: Path, source: string): string =>
  setAt(text, [...path, Infinity], source);

/** Changes text nodes, of names or values. Those that come out the same keep their spelling. */
export function mapTexts(text: string, nodes: readonly Node[], change: (value: string) => string): string {
  const edits = nodes
    .filter(({ value }) => change(value) !== value)
    .map(({ offset, length, value }) => ({ offset, length, content: JSON.stringify(change(value)) }));
  return applyEdits(text, edits);
}

export function renameAt(text: string, path: Path, name: string): string {
  const key = nodeAt(parse(text), path)?.parent?.children?.[0];
  return key ? mapTexts(text, [key], () => name) : text;
}
