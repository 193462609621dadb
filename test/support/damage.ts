/** Ways to damage a file: its bytes, its words, or the values of its JSON. */
import fc from 'fast-check';

const WORDS = [
  ...[
    '',
    ' ',
    '\n',
    '\r',
    '\t',
    '\0',
    '"',
    "'",
    ',',
    ';',
    ':',
    '#',
    '\\',
    '-',
    '.',
    '//',
    '/*',
    '[',
    ']',
    '{',
    '}',
    '(',
  ],
  ...[
    '0',
    '-1',
    '1e999',
    '1e-320',
    '1e300',
    '999999999999',
    '1,5',
    'NaN',
    'é',
    '\ufeff',
    '\x1b[2J',
    '__proto__',
  ],
];

const VALUES = [
  ...[
    null,
    true,
    0,
    -1,
    0.5,
    2,
    1e-300,
    1e-9,
    1e9,
    1e300,
    -1e300,
    '',
    ' ',
    'x',
    '=',
    '=1/0',
    '=a',
    '.',
    '/',
    'a\0b',
  ],
  ...[
    'constructor',
    '__proto__',
    'toString',
    'graph.json',
    '<script>',
    'a -> a',
    '->',
    '42.28 S',
    '03/04/2010',
  ],
  ...[[], [[]], [null], [0, 0], [1e300, 1], ['a', 'b'], {}, { type: {} }, { toString: 1 }, { type: 'gain' }],
];
const KEYS = ['constructor', '__proto__', 'toString', 'type', '', '0', 'a.b', 'a/b'];

const position = fc.nat({ max: 1e6 });
const text = (bytes: Buffer): string => bytes.toString('latin1');
const utf8 = (word: string): string => text(Buffer.from(word));

/** Up to three cuts, flipped bytes, repeated stretches and changed words. */
export function damagedBytes(original: Buffer): fc.Arbitrary<Buffer> {
  const harm = fc.tuple(fc.nat({ max: 6 }), position, fc.nat({ max: 255 }), fc.constantFrom(...WORDS));
  return fc.array(harm, { minLength: 1, maxLength: 3 }).map((harms) => {
    const damaged = harms.reduce((file, [kind, where, byte, word]) => {
      // Half of the harm goes to the start, where the headers are.
      const at = where % (Math.min(file.length, byte % 2 ? 130 : Infinity) + 1);
      const [before, after] = [file.slice(0, at), file.slice(at)];
      if (kind === 0) return before;
      if (kind === 1) return before + String.fromCharCode(byte) + after.slice(1);
      if (kind === 2) return before + after.slice(byte % 40);
      if (kind === 3) return before + after.slice(0, byte) + after;
      if (kind === 4) return before + utf8(word) + after;
      return before + after.replace(/(?<=^.*?[^\w.-])[\w.-]+/s, () => utf8(word));
    }, text(original));
    return Buffer.from(damaged, 'latin1');
  });
}

function pathsIn(value: unknown, path: string[] = []): string[][] {
  if (typeof value !== 'object' || value === null) return [path];
  const members = Object.entries(value).slice(0, Array.isArray(value) ? 3 : Infinity);
  return [path, ...members.flatMap(([key, member]) => pathsIn(member, [...path, key]))];
}

function changed(value: unknown, [key, ...rest]: string[], replacement: unknown, newKey?: string): unknown {
  if (key === undefined) return replacement;
  const members = Object.entries(Object(value)).flatMap(([name, member]) => {
    if (name !== key) return [[name, member]];
    if (rest.length === 0 && newKey !== undefined) return [[newKey, member]];
    const next = changed(member, rest, replacement, newKey);
    return next === undefined ? [] : [[name, next]];
  });
  return Array.isArray(value) ? members.map(([, member]) => member) : Object.fromEntries(members);
}

/** Well-formed JSON with one or two members replaced, removed or renamed. */
export function damagedJson(original: unknown): fc.Arbitrary<Buffer> {
  const harm = fc.tuple(
    fc.constantFrom(...pathsIn(original).slice(1)),
    fc.oneof(fc.constantFrom(undefined, ...VALUES), fc.constantFrom(...VALUES.filter(Number.isFinite))),
    fc.oneof({ arbitrary: fc.constant(undefined), weight: 6 }, fc.constantFrom(...KEYS)),
  );
  return fc
    .array(harm, { minLength: 1, maxLength: 2 })
    .map((harms) =>
      Buffer.from(JSON.stringify(harms.reduce((value, each) => changed(value, ...each), original))),
    );
}
