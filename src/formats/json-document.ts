import { bisectRight } from 'd3-array';
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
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
  return parseJsonDocument(readText(path), shownName);
}

export function parseJsonDocument(text: string, file: string): JsonDocument {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const placeAt = (offset: number): Place => {
    const line = bisectRight(lineStarts, offset);
    return { file, line, column: offset - lineStarts[line - 1] + 1 };
  };
  const { root, errors } = parseTolerantly(text, file);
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
    problems: [...problems, ...duplicateKeys(root, placeAt)],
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

function parseTolerantly(text: string, file: string): { root?: Node; errors: ParseError[] } {
  const refuse = (message: string): ProblemsError =>
    new ProblemsError([{ message, place: { file, line: 1 } }]);
  if (text.trim() === '') throw refuse('the file is empty');
  const errors: ParseError[] = [];
  try {
    return { root: parseTree(text, errors, { allowTrailingComma: true }), errors };
  } catch {
    throw refuse('broken JSON: its brackets are nested too deeply');
  }
}

/** A member is pointed at by its name, and an element by its start. */
function offsetOf(node: Node, [key, ...rest]: JsonPath, offset = node.offset): number {
  if (key === undefined) return offset;
  const child =
    node.type === 'array'
      ? node.children?.[Number(key)]
      : node.children?.findLast((member) => member.children?.[0].value === String(key));
  const value = node.type === 'array' ? child : child?.children?.[1];
  return child && value ? offsetOf(value, rest, child.offset) : offset;
}

function duplicateKeys(node: Node, placeAt: (offset: number) => Place): Problem[] {
  const firstOffsets = new Map<string, number>();
  return (node.children ?? []).flatMap((child) => {
    const inside = duplicateKeys(child, placeAt);
    if (child.type !== 'property') return inside;
    const key: string = child.children?.[0].value;
    const first = firstOffsets.get(key) ?? child.offset;
    firstOffsets.set(key, first);
    if (first === child.offset) return inside;
    const message = `"${key}" is given twice, here and on line ${placeAt(first).line}`;
    return [
      { message, suggestion: 'Rename or remove one of them.', place: placeAt(child.offset) },
      ...inside,
    ];
  });
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
