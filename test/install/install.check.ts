/** Installs Skywave outside the checkout in each way that users do, and uses it. `npm run test:install` runs this. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const INSTALL_TIMEOUT_MS = 900_000;
const home = mkdtempSync(join(tmpdir(), 'skywave-install-'));
afterAll(() => rmSync(home, { recursive: true, force: true }));

/** Without what `npm run` adds, which would lend the checkout's tools and settings. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|config_(local_|global_)?prefix)|NODE_(PATH|ENV))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;

async function pack() {
  const [{ filename, files }] = JSON.parse(
    await run('.', 'npm', 'pack', '--json', '--pack-destination', home),
  );
  return { tarball: join(home, filename), paths: files.map(({ path }) => path) };
}

/** A repository of the working tree as it stands, which like ours holds nothing built. */
async function gitUrl() {
  const repository = join(home, 'repository');
  const isCopied = (path) => !['.git', 'node_modules', 'dist', 'skywave-out'].includes(basename(path));
  cpSync('.', repository, { recursive: true, filter: isCopied });
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message=test');
  return `git+${pathToFileURL(repository)}`;
}

const WAYS = [
  { name: 'a tarball, locally, without optional packages', source: 'tarball', flags: ['--omit=optional'] },
  { name: 'a tarball, globally', source: 'tarball', flags: ['--global'] },
  { name: 'a git URL, locally', source: 'git', flags: [] },
  { name: 'a git URL, globally', source: 'git', flags: ['--global'] },
].map((way, index) => {
  const [project, prefix] = [join(home, `my project é ${index}`), join(home, `prefix-${index}`)];
  const isGlobal = way.flags.includes('--global');
  const command = isGlobal ? join(prefix, 'bin/skywave') : join(project, 'node_modules/.bin/skywave');
  return {
    ...way,
    project,
    isGlobal,
    command,
    flags: isGlobal ? [...way.flags, '--prefix', prefix] : way.flags,
  };
});

let packed: ReturnType<typeof pack>;

beforeAll(async () => {
  const url = await gitUrl();
  packed = pack();
  await Promise.all(
    WAYS.map(async ({ project, source, flags }) => {
      mkdirSync(project);
      writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      await run(
        project,
        'npm',
        'install',
        '--prefer-offline',
        ...flags,
        source === 'git' ? url : (await packed).tarball,
      );
    }),
  );
}, INSTALL_TIMEOUT_MS);

it('the package holds no tests, benchmarks or sources', async () => {
  const { paths } = await packed;
  const tops = new Set(paths.map((path) => path.split('/')[0]));
  expect([...tops].sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist',
    'docs',
    'flowgraphs',
    'node_modules',
    'package.json',
    'templates',
  ]);
  expect(
    paths.filter((path) => /\b(tests?|bench\w*)\b/.test(path) && !path.startsWith('templates/')),
  ).toEqual([]);
});

it('the optional packages can be left out', () => {
  const optional = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).optionalDependencies);
  const installed = ({ project }) =>
    readdirSync(join(project, 'node_modules')).filter((name) => optional.includes(name));
  expect([installed(WAYS[0]), installed(WAYS[2])]).toEqual([[], optional]);
});

describe.concurrent.each(WAYS)('installed from $name', ({ project, command, isGlobal }) => {
  const skywave = (...args) => run(project, command, ...args);

  it('finds the ship, and maps it', async () => {
    const { detections } = JSON.parse(await skywave('run', 'ship', '--seed', '1', '--json'));
    expect(detections[0].groundRangeKm).toBeCloseTo(1400, -2);
    expect(readFileSync(join(project, 'skywave-out/ship/report.html'), 'utf8')).toContain('<svg');
  });

  it('writes, tests and runs a TypeScript plug-in, in a flowgraph whose $schema exists', async () => {
    await skywave('new', 'block', 'mine');
    expect(await skywave('test')).toMatch(/pass 2/);
    const { counters } = JSON.parse(
      await skywave('run', 'mine.json', '--set', 'scans=3', '--seed', '1', '--json'),
    );
    expect(counters['mine-score'].hits).toBeGreaterThan(0);
    const [, schema] = readFileSync(join(project, 'mine.json'), 'utf8').match(/"\$schema": "(.*)"/);
    expect(schema).toMatch(isGlobal ? /^file:/ : /^\.\/node_modules/);
    expect(existsSync(new URL(schema, pathToFileURL(`${project}/`)))).toBe(true);
  });

  it('serves the workbench', async ({ onTestFinished }) => {
    const server = spawn(command, ['serve', '--port', '0'], {
      cwd: project,
      env,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    onTestFinished(() => void server.kill());
    const [address] = await once(createInterface(server.stdout), 'line');
    const page = await (await fetch(address)).text();
    const assets = [...page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(
      ([, path]) => new URL(path, address),
    );
    expect(assets.map(({ pathname }) => pathname).join()).toMatch(/\.css.*\.js|\.js.*\.css/);
    for (const asset of assets) expect((await fetch(asset)).status, asset.pathname).toBe(200);
  });

  if (isGlobal) return;

  it('serves a strict TypeScript program, with its declarations checked too', async () => {
    cpSync('test/install/program.ts', join(project, 'program.ts'));
    const compilerOptions = {
      strict: true,
      skipLibCheck: false,
      module: 'nodenext',
      target: 'es2022',
      types: [],
    };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));
    expect(
      await run(project, resolve('node_modules/.bin/tsc')).catch(({ stdout, message }) => stdout + message),
    ).toBe('');
    expect(await run(project, process.execPath, 'program.js')).toBe('-2\n1400 true\n');
  });
});
