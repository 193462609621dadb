import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';
import { serve } from '../support/workbench.ts';
import { isAlive, STUCK } from './runs/plugins.ts';

const flowgraph = (blocks: object, rest = {}) => JSON.stringify({ version: 1, blocks, ...rest }, null, 1);
const draft = (text: string) => ({ paths: ['new.json'], texts: { 'new.json': text } });

/** Unlike fetch, it can name any Host. It always connects to the server under test. */
function statusOf(url: string, headers = {}, body?: string) {
  return new Promise((resolve, reject) => {
    request(url, { method: body ? 'POST' : 'GET', headers }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on('error', reject)
      .end(body);
  });
}

describe('the server', () => {
  it('answers only with the token, to its own page, under a loopback name', async () => {
    const { origin, address, token, folder } = await serve();
    const body = JSON.stringify({ path: 'a.json', text: '{}' });
    const [save, Authorization] = [`${origin}/api/files/save`, `Bearer ${token}`];
    expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    for (const path of ['/', '/page.js', '/page.css', '/?token=', `/?token=${token}0`]) {
      expect(await statusOf(origin + path)).toBe(401);
    }
    expect(await statusOf(save, {}, body)).toBe(401);
    for (const other of [
      { Origin: 'http://example.test' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
      { Host: 'example.test' },
      { Host: '127.0.0.1.example.test' },
    ]) {
      expect(await statusOf(save, { Authorization, ...other }, body)).toBe(403);
      expect(await statusOf(address, other)).toBe(403);
    }
    expect(await statusOf(save, { Authorization }, 'x'.repeat(17 * 2 ** 20))).toBe(413);
    for (const malformed of ['{', 'null', '{"path": 1, "text": ""}']) {
      expect(await statusOf(save, { Authorization }, malformed)).toBe(400);
    }
    expect(readdirSync(folder)).toEqual([]);
    expect(await statusOf(save, { Authorization, Origin: origin }, body)).toBe(200);
    expect((await fetch(address)).headers.get('Content-Security-Policy')).toContain("script-src 'self';");
    expect(skywave(['serve', '--port', new URL(origin).port])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it is in use'),
    });
  });

  it('reads and writes nothing outside its folder, by a path, a link or a flowgraph', async () => {
    const outside = scratchFolder();
    const [folder, secret] = [join(outside, 'served'), join(outside, 'secret.json')];
    const text = flowgraph({}, { title: 'a secret' });
    mkdirSync(folder);
    writeFileSync(secret, text);
    symlinkSync(secret, join(folder, 'link.json'));
    symlinkSync(outside, join(folder, 'up'));
    symlinkSync(join(outside, 'absent.json'), join(folder, 'dangling.json'));
    const { post, call } = await serve({ folder });
    for (const path of [
      '../secret.json',
      secret,
      'link.json',
      'up/secret.json',
      'up/new.json',
      'dangling.json',
      'example:../package.json',
    ]) {
      const answers = [
        await post('files/read', { path }),
        await post('files/save', { path, text: '{}' }),
        await post('editor/save-copy', { from: 'a.json', path, text: '{}' }),
        await post('editor/save-copy', { from: path, path: 'a.json', text: '{}' }),
        await post('scenario/save-copy', { from: 'a.json', path, text: '{}' }),
        await post('scenario/save-copy', { from: path, path: 'a.json', text: '{}' }),
        await post('scenario/preview', { path, text: '{}' }),
        await post('editor/check', { paths: [path], texts: {} }),
        await post('editor/types', { paths: ['a.json'], texts: { [path]: '{}' } }),
        await post('runs/start', { path }),
        await post('runs/start', { path: 'a.json', texts: { [path]: '{}' } }),
      ];
      expect(
        answers.map(({ status }) => status),
        path,
      ).toEqual(answers.map(() => 403));
    }
    expect((await post('files/save', { path: 'example:ship.json', text: '{}' })).status).toBe(403);
    const { findings } = await call(
      'editor/check',
      draft(flowgraph({ a: { type: 'link.json' } }, { plugins: ['../x.ts'] })),
    );
    expect(findings.map(({ message }) => message)).toEqual(
      Array(2).fill(expect.stringContaining('may not read outside')),
    );
    expect(JSON.stringify(await call('editor/list'))).not.toContain('a secret');
    expect(readdirSync(outside)).toEqual(['secret.json', 'served']);
    expect(readFileSync(secret, 'utf8')).toBe(text);
  });

  it('saves in the encoding, with the line ends and the mode that a file had, unless it has changed', async () => {
    const { folder, call, post } = await serve();
    const encodings = {
      plain: (text: string) => Buffer.from(text),
      marked: (text: string) => Buffer.from(`\ufeff${text}`),
      little: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      big: (text: string) => Buffer.from(text, 'utf16le').swap16(),
      windows: (text: string) => Buffer.from(`${text}\x1a`, 'latin1'),
    };
    for (const [name, encode] of Object.entries(encodings)) {
      const [path, text] = [`${name}.json`, '{\r\n "a": 1 // ±5°\r\n}'];
      writeFileSync(join(folder, path), encode(text));
      chmodSync(join(folder, path), 0o640);
      const file = await call('files/read', { path });
      expect(file.text).toBe(text);
      await call('files/save', { ...file, text: text.replace('1', '2') });
      expect((await post('files/save', { ...file, text: 'stale' })).status).toBe(409);
      expect((await post('files/save', { path, text: 'new' })).status).toBe(409);
      expect(readFileSync(join(folder, path))).toEqual(encode(text.replace('1', '2')));
      expect(statSync(join(folder, path)).mode & 0o777).toBe(0o640);
    }
  });

  it('copies an example with its scenario, or else leads its path to the shipped one', async () => {
    const { folder, call } = await serve();
    const { text } = await call('files/read', { path: 'example:ship.json' });
    const copy = (path: string) => call('editor/save-copy', { from: 'example:ship.json', path, text });
    expect(await copy('first.json')).toMatchObject({ text, companions: ['scenarios/ship.json'] });
    const schema = pathToFileURL('dist/schemas/scenario.schema.json').href;
    expect(readFileSync(join(folder, 'scenarios/ship.json'), 'utf8')).toBe(
      readFileSync('flowgraphs/scenarios/ship.json', 'utf8').replace(/[./]+dist.*\.json/, schema),
    );
    expect(await copy('again.json')).toMatchObject({ text, companions: [] });
    writeFileSync(join(folder, 'scenarios/ship.json'), 'mine');
    await copy('second.json');
    expect(readFileSync(join(folder, 'scenarios/ship.json'), 'utf8')).toBe('mine');
    expect(skywave(['check', 'second.json'], { cwd: folder }).status).toBe(0);
  });
});

describe('the check', () => {
  it('describes what it can of a faulty flowgraph, ties each fault to its field, and opens no radio', async () => {
    const { call } = await serve();
    const blocks = {
      radio: { type: 'sdr-source', device: 'sim', sampleRateHz: 123456.7, frequencyHz: 1e12 },
      slow: { type: 'resampler', decimation: -1 },
      find: { type: 'cfar' },
    };
    const text = flowgraph(blocks, { connections: ['radio -> slow', 'radio -> find'] }).replaceAll(
      '\n',
      '\r\n',
    );
    const { findings, streams } = await call('editor/check', draft(text));
    expect(streams).toEqual({
      'radio.out': expect.objectContaining({ sampleRateHz: 123456.7, centerFrequencyHz: 1e12 }),
    });
    expect(findings).toMatchObject([
      { block: 'slow', file: 'new.json', path: ['blocks', 'slow', 'decimation'] },
      { block: 'find', path: ['connections', 1] },
    ]);
  });

  it('runs no plug-in to list it, and kills one that is stuck, also when the server is killed', async () => {
    const { folder, call, post, server } = await serve();
    const mark = join(folder, 'pid');
    writeFileSync(
      join(folder, 'stuck.js'),
      `import { writeFileSync } from 'node:fs'; import { defineBlock } from 'skywave-radar';
       writeFileSync('pid', String(process.pid)); ${STUCK} defineBlock({ type: 'stuck' });`,
    );
    expect((await call('editor/list')).plugins).toEqual([{ path: 'stuck.js', type: 'stuck' }]);
    expect(existsSync(mark)).toBe(false);
    const patiently = { timeout: 60_000 };
    const getStuck = async (signal?: AbortSignal) => {
      writeFileSync(mark, '');
      post('editor/check', draft(flowgraph({}, { plugins: ['./stuck.js'] })), signal).catch(() => {});
      return vi.waitUntil(() => readFileSync(mark, 'utf8'), patiently);
    };
    const typing = new AbortController();
    const first = await getStuck(typing.signal);
    expect((await post('editor/list', {})).status).toBe(200);
    typing.abort();
    expect((await call('editor/check', draft(flowgraph({})))).findings).toEqual([]);
    const second = await getStuck();
    server.kill('SIGKILL');
    await vi.waitUntil(() => !isAlive(Number(first)) && !isAlive(Number(second)), patiently);
  });
});
