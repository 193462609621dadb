/** The schemas, as VS Code's own JSON service reads them. */
import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { getLanguageService, TextDocument } from 'vscode-json-languageservice';
import { skywave } from './support/cli.ts';

const service = getLanguageService({
  schemaRequestService: (url) => readFile(new URL(url), 'utf8'),
  workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
});

/** A | in the text is the cursor. */
function open(path, text = readFileSync(path, 'utf8').replaceAll('|', '¦')) {
  const document = TextDocument.create(pathToFileURL(path).href, 'json', 1, text.replace('|', ''));
  const [tree, cursor] = [service.parseJSONDocument(document), document.positionAt(text.indexOf('|'))];
  const strict = { comments: 'error', trailingCommas: 'error' } as const;
  return {
    faults: async () => (await service.doValidation(document, tree, strict)).map(({ message }) => message),
    offers: async () => (await service.doComplete(document, cursor, tree)).items.map(({ label }) => label),
    hover: async () => String((await service.doHover(document, cursor, tree)).contents).replaceAll('\\', ''),
  };
}

const flowgraph = (blocks, more = '') =>
  open(
    'flowgraphs/mine.json',
    `{ "$schema": "../dist/schemas/flowgraph.schema.json", "version": 1, ${more} "blocks": { ${blocks} } }`,
  );

const scenario = (from, to) =>
  open(
    'flowgraphs/scenarios/mine.json',
    readFileSync('flowgraphs/scenarios/ship.json', 'utf8').replace(from, to),
  );

const shipped = ['flowgraphs', 'templates']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => posix.join(folder, name.replaceAll('\\', '/'))),
  )
  .filter((path) => path.endsWith('.json') && !path.includes('/vessels/'));

it.each(shipped)('%s names its schema and follows it', async (path) => {
  expect(readFileSync(path, 'utf8')).toMatch(/"\$schema": "(\.\.\/)+dist\/schemas\/\w+\.schema\.json"/);
  expect(await open(path).faults()).toEqual([]);
});

it.each([
  [['flowgraph', 'in here/mine'], 'in here/mine.json'],
  [['flowgraph', 'mine', '--from', 'ship'], 'mine.json'],
  [['block', 'mine'], 'mine.json'],
])('new %j writes a $schema that is found', async (args, file) => {
  const path = join(skywave(['new', ...args]).cwd, file);
  expect(await open(path).faults()).toEqual([]);
  expect(await open(path, readFileSync(path, 'utf8').replace('"pfa": "=pfa"', '"pfa": 2')).faults()).toEqual([
    'Value is above the maximum of 0.5.',
  ]);
});

describe('a flowgraph', () => {
  it.each([
    ['"a": { "type": "gain", "gainDb": "=2 * x", }, // a comment\n', ''],
    ['"a": { "type": "cfar", "detector": "=which", "quantile": null }', ''],
    ['"a": { "type": "channel", "noise": "=noise", "targets": [{ "rangeKm": "=r" }, "=other"] }', ''],
    ['"a": { "type": "parts/echo.json", "lag": 4 }', ''],
    ['"a": { "type": "superhet-receiver", "ifHz": 1e5 }', ''],
    ['"a": { "type": "my-own", "anything": [1] }', '"plugins": ["./mine.ts"],'],
  ])('may hold %s', async (blocks, more) => {
    expect(await flowgraph(blocks, more).faults()).toEqual([]);
  });

  it.each([
    ['"a": { "type": "gian" }', '', /Valid values: .*"gain"/],
    ['"a": { "type": "gain", "gainDB": 3 }', '', /gainDB is not allowed/],
    ['"a": { "type": "gain", "gainDB": 3 }', '"plugins": ["./mine.ts"],', /gainDB is not allowed/],
    ['"a": { "type": "gain", "gainDb": "3 dB" }', '', /Expected "number"/],
    ['"a": { "type": "gain", "gainDb": true }', '', /Expected "number"/],
    ['"a": { "type": "cfar", "detector": "cfar" }', '', /Valid values: "ca", "go", "so", "os"/],
    ['"a": { "type": "pulse-gate" }', '', /Missing property "pulses"/],
    ['"a": { "type": "channel", "targets": [{ "rangeKm": 1, "rcs": 1 }] }', '', /rcs is not allowed/],
    ['"a": { "type": "superhet-receiver", "ifHertz": 1e5 }', '', /ifHertz is not allowed/],
    ['"a": {}', '', /Missing property "type"/],
    ['', '"conections": [],', /conections is not allowed/],
  ])('may not hold %s %s', async (blocks, more, message) => {
    expect(await flowgraph(blocks, more).faults()).toEqual([expect.stringMatching(message)]);
  });

  it('completes types, their own parameters, and choices', async () => {
    expect(await flowgraph('"a": { "type": | }').offers()).toEqual(
      expect.arrayContaining(['"cfar"', '"superhet-receiver"']),
    );
    const parameters = await flowgraph('"a": { "type": "cfar", | }').offers();
    expect(parameters).toEqual(expect.arrayContaining(['pfa', 'guardRangeCells']));
    expect(parameters).not.toContain('gainDb');
    expect(await flowgraph('"a": { "type": "cfar", "detector": | }').offers()).toContain('"os"');
    expect(await flowgraph('"a": { "type": "channel", "targets": [{ | }] }').offers()).toContain('rangeKm');
  });

  it('explains a parameter, with its unit', async () => {
    expect(await flowgraph('"a": { "type": "pulse-gate", "pr|fHz": 40 }').hover()).toMatch(
      /\w+.* Unit: Hz\./,
    );
  });
});

it('a scenario is checked and completed', async () => {
  expect(await scenario('"rz12"', '"rz21"').faults()).toEqual(['Property rz21 is not allowed.']);
  expect(await scenario('"rz12": 16', '|').offers()).toEqual(expect.arrayContaining(['rz12', 'model']));
});

it('a sweep is checked and completed', async () => {
  const sweep = (more) =>
    open('flowgraphs/mine.json', `{ "$schema": "../dist/schemas/sweep.schema.json", "version": 1, ${more} }`);
  expect(await sweep('"trails": 5').faults()).toEqual(['Property trails is not allowed.']);
  expect(await sweep('|').offers()).toEqual(expect.arrayContaining(['vary', 'trials']));
});
