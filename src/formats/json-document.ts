import { bisectRight } from 'd3-array';
import {
  createScanner,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { type Place, type Problem, ProblemsError } from './problems.ts';
import { readText } from './text.ts';

export type JsonPath = readonly (string | number)[];

/** JSON with comments and trailing commas, which remembers where each value stands. */
export interface JsonDocument {
  readonly value: unknown;
  /** Faults that leave the meaning clear enough to look for more, such as a missing comma. */
  readonly problems: readonly Problem[];
  /** The place of the value at `path`, or of the nearest value around it. */
  locate(path: JsonPath): Place;
  /** The // comment at the end of that value's line, or else on the line above it. */
  commentOn(path: JsonPath): string | undefined;
}

const QUOTE_ADVICE = 'Put names and text in straight double quotes, and write numbers like 0.5 or 1e-6.';
const BACKSLASH_ADVICE = 'In a path, write / or \\\\ for each backslash.';

const SYNTAX_FAULTS: Readonly<Record<string, readonly [cause: string, suggestion: string]>> = {
  CommaExpected: ['a comma is missing', 'Add a comma after the previous value.'],
  ColonExpected: ['a colon is missing', 'Write "name": value.'],
  CloseBraceExpected: ['a { is never closed', 'Add the missing }.'],
  CloseBracketExpected: ['a [ is never closed', 'Add the missing ].'],
  EndOfFileExpected: ['there is more after the closing bracket', 'Look for one } or ] too many above.'],
  ValueExpected: ['a value is missing', 'Add the value, or remove the comma or colon before it.'],
  PropertyNameExpected: ['a name is missing', 'Write "name": value. Numbers take a decimal point.'],
  UnexpectedEndOfString: ['a text has no closing quote', 'Close it with " on the same line.'],
  UnexpectedEndOfComment: ['a comment is never closed', 'Close it with */.'],
  InvalidEscapeCharacter: ['a text has a lone backslash', BACKSLASH_ADVICE],
  InvalidUnicode: ['a text has a lone backslash', BACKSLASH_ADVICE],
  InvalidCharacter: ['a text holds a tab or another control character', 'Write a tab as \\t.'],
};

export function readJsonDocument(path: string, shownName = path): JsonDocument {
  return parseJsonDocument(readText(path, LIMITS.jsonBytes), shownName);
}

export function parseJsonDocument(text: string, file: string): JsonDocument {
  const lineStarts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) lineStarts.push(end + 1);
  const placeAt = (offset: number): Place => {
    const line = bisectRight(lineStarts, offset);
    return { file, line, column: offset - lineStarts[line - 1] + 1 };
  };
  const { root, errors } = parseTolerantly(text, placeAt);
  const codeOf = ({ error }: ParseError): string => printParseErrorCode(error);
  const firstUnclear = errors.findIndex(
    (error) => !/^(Comma|CloseBrace|CloseBracket)Expected/.test(codeOf(error)),
  );
  // One slip makes the parser complain again on the same line, and lose its place in the structure after it.
  const faults = errors
    .filter((error, i) => firstUnclear < 0 || i <= firstUnclear || !codeOf(error).endsWith('Expected'))
    .filter(({ offset }, i, kept) => i === 0 || placeAt(offset).line !== placeAt(kept[i - 1].offset).line);
  const problems = faults.map(({ error, offset, length }): Problem => {
    const found = text.slice(offset, offset + Math.min(length, 30));
    const [cause, suggestion] = SYNTAX_FAULTS[printParseErrorCode(error)] ?? [
      `cannot read ${found}`,
      QUOTE_ADVICE,
    ];
    return { message: `broken JSON: ${cause}`, suggestion, place: placeAt(offset) };
  });
  if (!root || firstUnclear >= 0) throw new ProblemsError(problems.slice(0, 5));
  return {
    value: getNodeValue(root),
    problems: [...problems, ...duplicateKeys(root, placeAt, [])],
    locate: (path) => placeAt(offsetOf(root, path)),
    commentOn(path) {
      const line = bisectRight(lineStarts, offsetOf(root, path));
      const [above, own] = [line - 1, line].map((number) =>
        text.slice(lineStarts[number - 1], lineStarts[number]),
      );
      return (own.match(/\s\/\/ (.*)/) ?? above.match(/^\s*\/\/ (.*)/))?.[1];
    },
  };
}

/** The value of a flag or a setting, or undefined if the text is not JSON. */
export function parseJsonValue(text: string): unknown {
  // A path such as 1//a.csv is no number with a comment.
  if (!/^\s*([[{"]|(true|false|null|-?[\d.eE+-]+)\s*$)/.test(text)) return undefined;
  const placeAt = (): Place => ({ file: '', line: 1 });
  const excess = excessOf(text);
  if (excess) throw new InputError(excess.message);
  const { root, errors } = parseTolerantly(text, placeAt);
  if (!root || errors.length > 0) return undefined;
  const [duplicate] = duplicateKeys(root, placeAt, []);
  if (duplicate) throw new InputError(duplicate.message.replace(/, here and .*/, ''));
  return getNodeValue(root);
}

/** The first limit that a text passes, found before any tree is built of it. */
function excessOf(text: string): { message: string; offset: number } | undefined {
  const scanner = createScanner(text, true);
  const open: { readonly closer: string; members: number }[] = [];
  for (let tokens = 1; scanner.getPosition() < text.length; tokens++) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const mark = text[offset];
    const inner = open.at(-1);
    if (mark === '[' || mark === '{') open.push({ closer: mark === '[' ? ']' : '}', members: 0 });
    else if (mark === inner?.closer) open.pop();
    else if (mark === ':' && inner && ++inner.members > LIMITS.jsonMembers) {
      const limits = `${LIMITS.jsonMembers} members, and for a flowgraph ${LIMITS.blocks} blocks`;
      return { message: `this object is too large: the limit is ${limits}`, offset };
    }
    if (open.length > LIMITS.jsonDepth) {
      return { message: `its brackets are nested too deeply: the limit is ${LIMITS.jsonDepth}`, offset };
    }
    if (tokens > LIMITS.jsonTokens) {
      return { message: `a JSON file may have ${LIMITS.jsonTokens} names, values and marks`, offset };
    }
  }
  return undefined;
}

function parseTolerantly(
  text: string,
  placeAt: (offset: number) => Place,
): { root?: Node; errors: ParseError[] } {
  const refuse = (message: string, offset = 0): ProblemsError =>
    new ProblemsError([{ message, place: placeAt(offset) }]);
  if (text.trim() === '') throw refuse('the file is empty');
  if (text.includes('\0')) throw refuse('it is not a text file, or it is damaged', text.indexOf('\0'));
  const excess = excessOf(text);
  if (excess) throw refuse(excess.message, excess.offset);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (!root && errors.length === 0) throw refuse('the file holds only comments');
  return { root, errors: errors.slice(0, LIMITS.problems) };
}

const membersByNode = new WeakMap<Node, Map<string, Node>>();

function memberOf(node: Node, name: string): Node | undefined {
  const members =
    membersByNode.get(node) ?? new Map(node.children?.map((member) => [member.children?.[0].value, member]));
  membersByNode.set(node, members);
  return members.get(name);
}

/** A member is pointed at by its name, and an element by its start. */
function offsetOf(node: Node, [key, ...rest]: JsonPath, offset = node.offset): number {
  if (key === undefined) return offset;
  const child = node.type === 'array' ? node.children?.[Number(key)] : memberOf(node, String(key));
  const value = node.type === 'array' ? child : child?.children?.[1];
  return child && value ? offsetOf(value, rest, child.offset) : offset;
}

/** Adds to `found`, and returns it. */
function duplicateKeys(node: Node, placeAt: (offset: number) => Place, found: Problem[]): Problem[] {
  const firstOffsets = node.type === 'object' ? new Map<string, number>() : undefined;
  for (const child of node.children ?? []) {
    const key: string = child.children?.[0]?.value;
    const first = firstOffsets?.get(key);
    if (first === undefined) firstOffsets?.set(key, child.offset);
    else if (found.length <= LIMITS.problems) {
      const message = `"${key}" is given twice, here and on line ${placeAt(first).line}`;
      found.push({ message, suggestion: 'Rename or remove one of them.', place: placeAt(child.offset) });
    }
    duplicateKeys(child, placeAt, found);
  }
  return found;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
