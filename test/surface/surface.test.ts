/** What users may rely on. `npm run surface` rewrites the snapshots; docs/architecture.md says what may change. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SIDE_FILE_SCHEMA } from '../../src/blocks/io/side-file.ts';
import { createProgram } from '../../src/cli/program.ts';
import * as library from '../../src/index.ts';
import * as physics from '../../src/physics/index.ts';
import { blockEntries } from '../../src/report/block-reference.ts';
import { FILE_SCHEMA } from '../../src/runtime/loading/flowgraph-file.ts';
import { scenarioSchema } from '../../src/scenario/schema.ts';
import { CALIBRATION_SCHEMA } from '../../src/sdr/calibration-file.ts';
import { SWEEP_SCHEMA } from '../../src/sweep/sweep-file.ts';
import { ROUTES } from '../../src/workbench/server/routes.ts';
import { scratchFolder, skywave } from '../support/cli.ts';
import { publishedDeclarations } from './declarations.ts';
import { fieldPaths, schemaLines } from './fields.ts';

const expectSnapshot = (name: string, groups: string[][]) =>
  expect(`${groups.map((lines) => lines.join('\n')).join('\n\n')}\n`).toMatchFileSnapshot(
    `snapshots/${name}.txt`,
  );

it('keeps the exports of the library, with their members', async () => {
  const text = publishedDeclarations({
    'skywave-radar': 'dist/types/index.d.ts',
    'skywave-radar/physics': 'dist/types/physics/index.d.ts',
  });
  await expect(text).toMatchFileSnapshot('snapshots/library.txt');
});

it('explains every export in the manual', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  const types = ['src/index.ts', 'src/physics/index.ts']
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/export (?:type )?\{(.*?)\}/gs)])
    .flatMap(([, names]) => names.match(/\w+/g).filter((word) => word !== 'type'));
  const names = [...Object.keys(library), ...Object.keys(physics), ...types];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});

it('keeps the block types, with their ports, parameters and defaults', async () => {
  const exportNames = new Map(Object.entries(library.blocks).map(([name, { type }]) => [type, name]));
  const portLines = (type, side, ports) =>
    ports.map(
      ({ name, carries, optional }) => `${type} ${side} ${name}: ${carries}${optional ? ', optional' : ''}`,
    );
  const entries = blockEntries().sort((a, b) => (a.type < b.type ? -1 : 1));
  await expectSnapshot(
    'blocks',
    entries.map(({ type, inputs, outputs, params }) => [
      exportNames.has(type) ? `${type}, as blocks.${exportNames.get(type)}` : type,
      ...portLines(type, 'takes', inputs),
      ...portLines(type, 'gives', outputs),
      ...schemaLines(params, type).slice(1),
    ]),
  );
  expect(entries.map(({ type }) => type)).toEqual(expect.arrayContaining([...exportNames.keys()]));
});

it('keeps the commands, their flags, and the names of the examples', async () => {
  const linesOf = (command, before = ''): string[][] => {
    const name = `${before}${command.name()}`;
    const words = command.registeredArguments.map((word) =>
      word.required ? `<${word.name()}>` : `[${word.name()}]`,
    );
    const flags = command.options.map(({ flags, argChoices, defaultValue, mandatory }) =>
      [
        name,
        flags,
        argChoices?.join('|'),
        defaultValue !== undefined && `= ${JSON.stringify(defaultValue)}`,
        mandatory && 'required',
      ]
        .filter(Boolean)
        .join(' '),
    );
    return [
      [[name, ...words].join(' '), ...flags.sort()],
      ...command.commands.flatMap((inner) => linesOf(inner, `${name} `)),
    ];
  };
  const examples = ['', 'scenarios', 'sweeps', 'vessels'].flatMap((folder) =>
    readdirSync(join('flowgraphs', folder))
      .filter((name) => name.endsWith('.json'))
      .map((name) => `${folder || 'flowgraphs'}: ${name}`),
  );
  await expectSnapshot('commands', [...linesOf(await createProgram(() => true)), examples.sort()]);
});

it('keeps the fields of the files that users write', async () => {
  const schemas = {
    flowgraph: FILE_SCHEMA,
    scenario: scenarioSchema,
    sweep: SWEEP_SCHEMA,
    calibration: CALIBRATION_SCHEMA,
    'side-file': SIDE_FILE_SCHEMA,
  };
  await expectSnapshot(
    'files',
    Object.entries(schemas).map(([name, schema]) => schemaLines(schema, name)),
  );
});

it('keeps the fields and columns of the results', async () => {
  const place = '--utc 2010-06-15T15:00Z --lat 42.28S --lon 63.4W';
  const commands = [
    'run ship --set channel.withSea=false --seed 1 --profile --out out',
    'sweep saavedra-2020 --vary pfa=1e-6 --trials 2 --threads 1 --seed 1 --out out',
    'link ship',
    'plan ship --set fromAzimuthDeg=95 --set toAzimuthDeg=100',
    `iono ${place} --rz12 16`,
    'trace --qp 8,300,100 --freq-mhz 12 --elevation-deg 20',
    `noise ${place} --freq-mhz 6`,
    'ambiguity --code barker13',
    'design --freq-mhz 6 --min-range-km 195 --max-range-km 3552 --range-resolution-km 15 --max-speed-kmh 60 --speed-resolution-kmh 12',
    'data status',
  ];
  const groups = commands.map((command) => {
    const args = [...command.split(' '), '--json'];
    const { status, stdout, stderr, cwd } = skywave(args, { env: { SKYWAVE_DATA: scratchFolder() } });
    expect(status, stderr).toBe(0);
    const files = args.includes('--out') ? readdirSync(join(cwd, 'out')).sort() : [];
    const columnsOf = (file) =>
      readFileSync(join(cwd, 'out', file), 'utf8')
        .split(/\r?\n/)[0]
        .split(',');
    return [
      ...fieldPaths(JSON.parse(stdout), `${args[0]} --json `),
      ...files.flatMap((file) =>
        (file.endsWith('.csv') ? columnsOf(file) : ['']).map((column) =>
          `${args[0]} writes ${file} ${column}`.trim(),
        ),
      ),
    ];
  });
  await expectSnapshot('results', groups);
});

it('keeps the columns that --cases prints', async () => {
  const cwd = scratchFolder();
  const cases = {
    iono: 'utc,lat_deg,lon_deg,rz12,height_km\n2010-06-15T15:00Z,-42,-63,16,200',
    trace: 'freq_mhz,elevation_deg,fc_mhz,hm_km,ym_km\n12,20,8,300,100',
    noise: 'month,hour_ut,lat_deg,lon_deg,freq_mhz,manmade_category\n6,15,-42,-63,6,rural',
  };
  const groups = Object.entries(cases).map(([command, table]) => {
    writeFileSync(join(cwd, 'cases.csv'), table);
    const { stdout } = skywave([command, '--cases', 'cases.csv', '--data', cwd], { cwd });
    return stdout
      .split(/\r?\n/)[0]
      .split(',')
      .map((column) => `${command} --cases ${column}`);
  });
  await expectSnapshot('cases', groups);
});

it("keeps the workbench's routes", async () => {
  const routes = Object.entries(ROUTES).sort(([a], [b]) => (a < b ? -1 : 1));
  await expectSnapshot(
    'routes',
    routes.map(([name, { input, optional = [] }]) => {
      const required = Object.keys(input).filter((member) => !optional.includes(member));
      return schemaLines({ properties: input, required }, `POST /api/${name}`);
    }),
  );
});
