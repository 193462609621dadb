import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { PendingFiles, temporaryPath, writeFilesAtomically } from '../../src/formats/atomic-write.ts';
import { formatCsv } from '../../src/formats/csv-writer.ts';
import { sampleGraph } from '../support/block-samples.ts';
import { SKYWAVE, scratchFolder, skywave } from '../support/cli.ts';

const contentsOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

/** In `script`, "$@" is the command. */
const inShell = (script: string, args: string[], cwd: string) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, SKYWAVE, ...args], { cwd, encoding: 'utf8' });

let earlierResult: Record<string, string> | undefined;

/** A folder with a graph of two sinks, and an earlier result of it. The first sink is done long before the other. */
function earlierRun() {
  const cwd = scratchFolder();
  const source = (samples) => ({ type: 'noise-source', sampleRateHz: 1000, samples });
  const sink = (name) => ({ type: 'npy-sink', path: `out/${name}.npy` });
  const graph = {
    version: 1,
    variables: { long: 100 },
    blocks: {
      a: source(10),
      first: sink('a'),
      b: source('=long'),
      slow: { type: 'resampler', decimation: 100 },
      second: sink('b'),
    },
    connections: ['a -> first', 'b -> slow -> second'],
  };
  writeFileSync(join(cwd, 'graph.json'), JSON.stringify(graph));
  const args = ['run', 'graph.json', '--out', 'out'];
  const out = join(cwd, 'out');
  // It is run once, and copied for the other tests.
  if (!earlierResult) {
    expect(skywave([...args, '--seed', '1'], { cwd }).status).toBe(0);
    earlierResult = contentsOf(out);
  }
  mkdirSync(out, { recursive: true });
  for (const [name, text] of Object.entries(earlierResult)) writeFileSync(join(out, name), text, 'latin1');
  return { cwd, args: [...args, '--seed', '2'], out, before: earlierResult };
}

describe('a run leaves all of an earlier result, and nothing else', () => {
  it.each([
    ['a sink', ['--set', 'long=1e6']],
    ['the report', []],
  ])('when the disk fills under %s', (_, more) => {
    const { cwd, args, out, before } = earlierRun();
    const { status, stderr } = inShell('ulimit -f 4; "$@"', [...args, ...more], cwd);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write .*: the file would be larger/)]);
    expect(contentsOf(out)).toEqual(before);
  });

  it.each(['SIGINT', 'SIGHUP'] as const)('when it gets %s after one sink has finished', async (signal) => {
    const { cwd, args, out, before } = earlierRun();
    const child = spawn(process.execPath, [SKYWAVE, ...args, '--set', 'long=1e13'], { cwd });
    const isFinished = (name) => name.startsWith('a.npy.json.');
    await expect.poll(() => readdirSync(out).some(isFinished), { timeout: 100_000, interval: 10 }).toBe(true);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([1, null]);
    expect(contentsOf(out)).toEqual(before);
  });

  it('when a folder stands where the report should go', () => {
    const { cwd, args, out } = earlierRun();
    rmSync(join(out, 'report.html'));
    mkdirSync(join(out, 'report.html'));
    const before = contentsOf(out);
    expect(skywave(args, { cwd }).stderr).toContain('report.html: it is a folder');
    expect(contentsOf(out)).toEqual(before);
  });

  it('when two sinks name one file', () => {
    const { cwd, args, out, before } = earlierRun();
    expect(skywave([...args, '--set', 'second.path=out/a.npy'], { cwd }).stderr).toContain(
      'two results have this name',
    );
    expect(contentsOf(out)).toEqual(before);
  });
});

it('a run writes all its files when nobody reads its output, and says so if that is lost', () => {
  const { cwd, args, out, before } = earlierRun();
  expect(inShell('set -o pipefail; "$@" 2>&1 | true', args, cwd).status).toBe(0);
  const after = contentsOf(out);
  expect(Object.keys(after)).toEqual(Object.keys(before));
  expect([after['a.npy'] === before['a.npy'], JSON.parse(after['detections.json']).seed]).toEqual([false, 2]);
  const { status, stderr } = inShell('"$@" > /dev/full', args, cwd);
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write the output: the disk is full')]);
});

it.each([
  'ambiguity --code barker13',
  'iono --qp 8,300,100',
  'trace --qp 8,300,100 --freq-mhz 10 --elevation-deg 20',
])('"%s" leaves an earlier result when the disk is full', (command) => {
  const cwd = scratchFolder();
  const before = { 'report.html': 'earlier', 'rays.csv': 'earlier' };
  for (const [name, text] of Object.entries(before)) writeFileSync(join(cwd, name), text);
  const { status, stderr } = inShell('ulimit -f 1; "$@"', [...command.split(' '), '--out', '.'], cwd);
  expect([status, stderr, contentsOf(cwd)]).toEqual([1, expect.stringContaining('cannot write'), before]);
});

describe('files that are written together', () => {
  it('are put back if the last cannot be renamed', () => {
    const folder = scratchFolder();
    const [old, stale, fresh, last] = ['old', 'stale', 'fresh', 'last'].map((name) => join(folder, name));
    writeFilesAtomically({ [old]: '1', [stale]: '1', [last]: '1' });
    const files = new PendingFiles();
    files.write({ [old]: '2', [stale]: null, [fresh]: '2', [last]: '2' });
    rmSync(temporaryPath(last));
    expect(() => files.commit()).toThrow(`cannot write ${last}`);
    files.discard();
    expect(contentsOf(folder)).toEqual({ old: '1', stale: '1', last: '1' });
    writeFilesAtomically({ [old]: '3', [stale]: null });
    expect(contentsOf(folder)).toEqual({ old: '3', last: '1' });
  });

  it('are all written before a Ctrl-C that comes among them ends the process', () => {
    const folder = scratchFolder();
    const script = `
      import { writeFilesAtomically } from ${JSON.stringify(new URL('../../src/formats/atomic-write.ts', import.meta.url))};
      const folder = process.argv[1];
      writeFilesAtomically({ [folder + '/a']: '1', get [folder + '/b']() { return process.kill(process.pid, 'SIGINT') && '2'; } });
      setInterval(() => {}, 1000);`;
    const { signal } = spawnSync(
      process.execPath,
      ['--import', 'tsx', '--input-type=module', '-e', script, folder],
      { timeout: 100_000 },
    );
    expect([signal, contentsOf(folder)]).toEqual(['SIGINT', { a: '1', b: '2' }]);
  });

  it('never replace a pipe', () => {
    const path = join(scratchFolder(), 'pipe');
    spawnSync('mkfifo', [path]);
    expect(() => writeFilesAtomically({ [path]: '1' })).toThrow('it is a device or a pipe');
  });
});

describe("users' text", () => {
  it('starts no formula in a spreadsheet, wherever that splits the cells', () => {
    const texts = ['=1+1', '+1', '@SUM(A1)', ' =1', 'a;=1', 'a\t-1', 'a\n=1', 'a;"=1"'];
    const csv = formatCsv(
      ['=name', 'level'],
      texts.map((text) => [text, -5]),
    );
    expect(csv.replaceAll(',-5', '')).not.toMatch(/(^|[,;\t])[ "]*[=+@-]/m);
    expect(
      parse(csv)
        .slice(1)
        .map(([text, level]) => [text.replaceAll("'", ''), level]),
    ).toEqual(texts.map((text) => [text, '-5']));
  });

  it('stays text in the terminal, the report and the table of detections', () => {
    const cwd = scratchFolder();
    const name = '=\x1b[2J\x9b<script>alert(1)</script><img src=x onerror="y">';
    const graph = {
      ...sampleGraph('map-plot'),
      title: name,
      description: name,
      variables: { [name]: name.slice(1) },
    };
    Object.assign(graph.blocks['map-plot'], { title: name.slice(1) });
    graph.blocks.channel.targets[0].name = name.slice(1);
    const text = JSON.stringify(graph).replace(/(?<!"type":")cfar/g, () => JSON.stringify(name).slice(1, -1));
    writeFileSync(join(cwd, 'a.json'), text);
    const outputs = [['run', '--out', '.'], ['check'], ['check', '--set', `${name.slice(1)}=1`]].map(
      ([command, ...rest]) => skywave([command, 'a.json', ...rest], { cwd }),
    );
    expect(outputs.map(({ status }) => status)).toEqual([0, 0, 2]);
    for (const { stdout, stderr } of outputs) {
      expect(stdout + stderr).toContain('\\u001b[2J\\u009b');
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    }
    const { 'report.html': report, 'detections.csv': csv } = contentsOf(cwd);
    expect(report).toContain('&#60;script&#62;alert');
    expect(report).not.toMatch(/<script>alert|<img src=x/);
    expect(parse(csv)[1][0]).toMatch(/^'=\\u001b/);
  });
});
