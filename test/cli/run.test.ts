import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SKYWAVE, scratchFolder, skywave } from '../support/cli.ts';

const read = (...path) => readFileSync(join(...path), 'utf8');

function folderWith(flowgraph, plugin = '') {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'graph.json'), JSON.stringify({ version: 1, ...flowgraph }, null, 1));
  writeFileSync(join(cwd, 'plugin.ts'), plugin);
  return cwd;
}

describe('run', () => {
  it('prints the ship and its seed, and writes results from which the run repeats', () => {
    const { status, stdout, stderr, cwd } = skywave(['run', 'saavedra-2020']);
    const out = join(cwd, 'skywave-out', 'saavedra-2020');
    expect([status, readdirSync(out).sort()]).toEqual([
      0,
      ['detections.csv', 'detections.json', 'flowgraph.resolved.json', 'report.html'],
    ]);
    const { version, ...saved } = JSON.parse(read(out, 'detections.json'));
    const [ship] = saved.detections;
    expect([version, Object.keys(ship)]).toEqual([
      1,
      ['block', 'scan', 'rangeKm', 'dopplerHz', 'radialSpeedKmh', 'snrDb'],
    ]);
    expect(stderr).toContain(`--seed ${saved.seed}`);
    expect(stdout).toMatch(new RegExp(`Range \\(km\\).*\\ncfar +4 +${ship.rangeKm.toFixed(1)} `));
    expect(read(out, 'detections.csv')).toBe(
      `block,scan,range_km,doppler_hz,radial_speed_kmh,snr_db\n${Object.values(ship)}\n`,
    );

    const report = read(out, 'report.html');
    for (const text of [
      'Before the clutter map',
      'After the clutter map',
      'Detections on the map',
      'Doppler (Hz)',
      'Power (dBm)',
      'Flowgraph',
    ]) {
      expect(report).toContain(text);
    }
    expect(report).not.toMatch(/<script|(src|href)="(?!data:|#)/);

    const again = skywave(['run', join(out, 'flowgraph.resolved.json'), '--json', '--buffer', '777']);
    expect(JSON.parse(again.stdout)).toEqual(saved);
  });

  it("keeps a user's names as text, and a plug-in's logging out of the JSON", () => {
    const plugin = `import { defineBlock, port } from 'skywave-radar';
      export default defineBlock({ type: 'one', summary: '', params: {}, inputs: {}, outputs: { out: port.records('detections') },
        describe: () => ({ out: { kind: 'records', type: 'detections', facts: {} } }),
        create: () => ({ produce() { console.log('hello'); return { out: [{ rangeKm: 1, dopplerHz: -2, snrDb: 3 }] }; } }) });`;
    const cwd = folderWith({ plugins: ['./plugin.ts'], blocks: { '=<b>x': { type: 'one' } } }, plugin);
    const { stdout } = skywave(['run', 'graph.json', '--json', '--out', 'o'], { cwd });
    expect(JSON.parse(stdout).detections).toMatchObject([{ block: '=<b>x', scan: 0 }]);
    expect(read(cwd, 'o', 'detections.csv')).toContain("\n'=<b>x,0,1,-2,,3\n");
    expect(read(cwd, 'o', 'report.html')).not.toContain('<b>');
  });

  it('names a block that waits for a promise which nothing can settle', () => {
    const plugin = `export default { type: 'stuck', params: {}, inputs: {}, outputs: {}, describe: () => ({}),
      create: () => ({ produce: () => new Promise(() => {}) }) };`;
    const cwd = folderWith({ plugins: ['./plugin.ts'], blocks: { a: { type: 'stuck' } } }, plugin);
    const { status, stderr } = skywave(['run', 'graph.json'], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/block "a" .*nothing will settle/)]);
  });

  it('reports a promise that a plug-in drops, with no stack trace', () => {
    const plugin = `export default { type: 'sloppy', params: {}, inputs: {}, outputs: {}, describe: () => ({}),
      create: () => ({ produce() { Promise.reject(new Error('lost')); return new Promise((end) => setTimeout(end, 500)); } }) };`;
    const cwd = folderWith({ plugins: ['./plugin.ts'], blocks: { a: { type: 'sloppy' } } }, plugin);
    const { status, stderr } = skywave(['run', 'graph.json', '--seed', '1'], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^failed outside .*: lost\n.*SKYWAVE_DEBUG.*\n$/),
    ]);
  });

  it('stops at Ctrl-C, and leaves earlier results alone', async () => {
    const cwd = folderWith({ blocks: { noise: { type: 'noise-source', sampleRateHz: 1 } } });
    mkdirSync(join(cwd, 'o'));
    writeFileSync(join(cwd, 'o', 'report.html'), 'earlier');
    const child = spawn(process.execPath, [SKYWAVE, 'run', 'graph.json', '--out', 'o'], { cwd });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([1, null]);
    expect([readdirSync(join(cwd, 'o')), read(cwd, 'o', 'report.html')]).toEqual([
      ['report.html'],
      'earlier',
    ]);
  });
});

it.each([
  [['run', 'savedra-2020'], 'Did you mean "saavedra-2020"?'],
  [['run', 'saavedra-2020', '--buffer', '0'], 'Give a whole number from 1'],
  [['run', 'saavedra-2020', '--set', 'pfa'], 'name=value'],
  [
    ['run', 'saavedra-2020', '--set', 'pfa=2'],
    /saavedra-2020.json:\d+:\d+: error: .*pfa must be at most .* \(from --set pfa\)/,
  ],
  [['run', 'saavedra-2020', '--out', 'graph.json/x'], 'cannot write results'],
  [['run', 'recording'], '--set input='],
  [
    ['check', 'graph.json'],
    /^graph.json:5:4: error: .*"gian"\n.*"gain"\?\ngraph.json:9:3: error: there is no block "b"/,
  ],
  [['blocks', 'cfra'], 'Did you mean "cfar"?'],
])('%j is bad input', (args, message) => {
  const { status, stdout, stderr } = skywave(args, {
    cwd: folderWith({ blocks: { a: { type: 'gian' } }, connections: ['a -> b'] }),
  });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it('check shows the variables and what each output carries', () => {
  const { status, stdout } = skywave(['check', 'saavedra-2020', '--set', 'code=barker7']);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /code +"barker7"[\s\S]*upconverter.out +complex samples at 20 kS\/s around 6 MHz[\s\S]*no errors/,
  );
});

it('blocks explains a type in words and as JSON Schema', () => {
  expect(skywave(['blocks', 'gain']).stdout).toMatch(/gainDb {2}\(dB, ≥ -400, ≤ 400; default 0\)/);
  const entries = JSON.parse(skywave(['blocks', '--json']).stdout);
  expect(entries.find(({ type }) => type === 'gain').params.properties.gainDb).toMatchObject({
    type: 'number',
    unit: 'dB',
  });
});
