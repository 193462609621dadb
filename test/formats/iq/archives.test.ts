import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { confine } from '../../../src/confinement.ts';
import { formatTarHeader } from '../../../src/formats/archive/tar.ts';
import { openRecording } from '../../../src/formats/iq/open.ts';
import { blocks, Flowgraph } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { play, record, saved } from '../../support/iq.ts';
import { describeWithNumpy, python } from '../../support/numpy.ts';

/** As sigmf-python lays an archive out: a folder, then the data, then the metadata. */
const PACK = `
import hashlib, io, tarfile, zipfile
def files(stem, first=0):
    data = (np.arange(first, first + 200_000) * 7919 % 65536 - 32768).astype('<i2').tobytes()
    meta = {'global': {'core:datatype': 'ci16_le', 'core:sample_rate': 50, 'core:sha512': hashlib.sha512(data).hexdigest()}}
    return {stem + '.sigmf-data': data, stem + '.sigmf-meta': json.dumps(meta).encode('utf-16')}
def tar(name, members, mode='w', format=tarfile.PAX_FORMAT, **options):
    with tarfile.open(name, mode, format=format, **options) as archive:
        archive.add('.', 'folder', recursive=False)
        for path, data in members.items():
            info = tarfile.TarInfo(path)
            info.size, info.mtime = len(data), 1.5
            archive.addfile(info, io.BytesIO(data))
long = 'é' * 70 + '/' + 'n' * 110
tar('pax.sigmf', files(long))
tar('gnu.sigmf', files(long), format=tarfile.GNU_FORMAT)
tar('ustar.tar', {**files('./' + 'd' * 120 + '/a'), '._a.sigmf-meta': b'junk'}, format=tarfile.USTAR_FORMAT)
tar('a.sigmf.gz', files('a/a'), 'w:gz', compresslevel=1)
tar('a.sigmf.xz', files('a/a'), 'w:xz', preset=0)
tar('two.sigmf', {**files('x/first', 5), **files('y/second')})
for name, method in ('a.sigmf.zip', zipfile.ZIP_DEFLATED), ('stored.zip', zipfile.ZIP_STORED):
    with zipfile.ZipFile(name, 'w', method) as archive:
        for path, data in files('a/a').items():
            with archive.open(path, 'w', force_zip64=True) as member: member.write(data)
huge = tarfile.TarInfo('a.sigmf-data')
huge.size = 2 ** 33 + 512
for name, format in ('gnu', tarfile.GNU_FORMAT), ('pax', tarfile.PAX_FORMAT):
    with open(f'huge-{name}.sigmf', 'wb') as file:
        file.write(huge.tobuf(format))
        file.seek(huge.size, 1)
        meta = tarfile.TarInfo('a.sigmf-meta')
        text = files('a')['a.sigmf-meta']
        meta.size = len(text)
        file.write(meta.tobuf(format) + text)
`;

const EXPECTED = Float32Array.from({ length: 200_000 }, (_, i) => ((i * 7919) % 65_536) / 32_768 - 1);
const isExpected = (data) =>
  data.length === EXPECTED.length && data.every((value, i) => value === EXPECTED[i]);

describeWithNumpy('archives that Python writes', () => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'skywave archives '));
    python(folder, PACK);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each(['pax.sigmf', 'gnu.sigmf', 'ustar.tar', 'a.sigmf.gz', 'a.sigmf.xz', 'a.sigmf.zip', 'stored.zip'])(
    'reads %s',
    async (name) => {
      const { data, warnings } = await play(join(folder, name));
      expect([isExpected(data), warnings]).toEqual([true, []]);
    },
  );

  it.each(['gnu', 'pax'])('seeks past a member of over 8 GB, in %s form', async (form) => {
    expect((await openRecording(join(folder, `huge-${form}.sigmf`))).captures[0].frames).toBe(2 ** 31 + 128);
  });

  it('picks one of several recordings', async () => {
    const path = join(folder, 'two.sigmf');
    for (const recording of ['second', 'y/second.sigmf-meta']) {
      expect(isExpected((await play(path, { recording })).data)).toBe(true);
    }
    await expect(play(path)).rejects.toThrow('set "recording" to one of first, second');
    await expect(play(path, { recording: 'frist' })).rejects.toThrow('Did you mean "first"?');
  });

  it('reads two xz streams in step', async () => {
    const graph = new Flowgraph();
    for (const id of ['a', 'b']) graph.add(id, blocks.iqSource, { path: join(folder, 'a.sigmf.xz') });
    graph.add('sum', blocks.add);
    graph.add('end', blocks.nullSink);
    for (const [from, to] of [
      ['a', 'sum'],
      ['b', 'sum.b'],
      ['sum', 'end'],
    ])
      graph.connect(from, to);
    expect(await graph.run()).toMatchObject({ counters: { end: { items: 100_000 } }, warnings: [] });
  });

  it.each([
    ['pax.sigmf', /cut short/, /core:sha512/],
    ['a.sigmf.gz', /cut short/, /damaged/],
    ['a.sigmf.xz', /cut short/, /damaged/],
    ['stored.zip', /cut short/, /CRC/],
  ])('notices that %s is cut, or has a changed byte', async (name, whenCut, whenChanged) => {
    const bytes = readFileSync(join(folder, name));
    const complaint = (path) => play(path).then(({ warnings }) => warnings.join(), String);
    expect(await complaint(saved(name, bytes.subarray(0, bytes.length >> 1)))).toMatch(whenCut);
    bytes[bytes.length >> 1] ^= 4;
    expect(await complaint(saved(name, bytes))).toMatch(whenChanged);
  });

  it('writes an archive that Python reads, and that opens when cut', async () => {
    const [cwd, name] = [scratchFolder(), 'é'.repeat(60)];
    const path = join(cwd, `${name}.sigmf`);
    await record(blocks.sigmfSink, { path }, EXPECTED);
    const script = `import hashlib, os, tarfile
[file] = os.listdir()
with tarfile.open(file) as archive:
    meta, data = (archive.extractfile(member).read() for member in archive)
    print(*archive.getnames(), np.frombuffer(data, '<c8')[0], json.loads(meta)['global']['core:sha512'] == hashlib.sha512(data).hexdigest())`;
    expect(python(cwd, script)).toMatch(
      new RegExp(`^${name}/${name}.sigmf-meta ${name}/${name}.sigmf-data \\(-1-0.75833\\d*j\\) True$`),
    );
    truncateSync(path, 4096 + 800);
    expect(await play(path)).toMatchObject({
      values: [...EXPECTED.subarray(0, 200)],
      warnings: [expect.stringContaining('its 100 whole')],
    });
  });
});

it('refuses a claim of huge metadata without making room for it', async () => {
  await expect(play(saved('a.sigmf', formatTarHeader('a.sigmf-meta', 2 ** 40)))).rejects.toThrow(
    'claims over 128 MB',
  );
});

function pair(folder, name, bytes, global = {}) {
  saved(`${name}.sigmf-data`, Int8Array.from(bytes), folder);
  return saved(
    `${name}.sigmf-meta`,
    JSON.stringify({ global: { 'core:datatype': 'ri8', 'core:sample_rate': 1, ...global } }),
    folder,
  );
}

it('reads a collection in both of its forms, and checks its hashes', async () => {
  const folder = scratchFolder();
  const hash = createHash('sha512')
    .update(readFileSync(pair(folder, 'north', [64])))
    .digest('hex');
  pair(folder, 'south', [-32], { 'core:author': 'edited' });
  const streams = [{ name: 'north', hash }, ['south', hash], ['../west']];
  const path = saved(
    'array.sigmf-collection',
    JSON.stringify({ collection: { 'core:streams': streams } }),
    folder,
  );
  expect(await play(path, { recording: 'north' })).toMatchObject({ values: [0.5], warnings: [] });
  expect(await play(path, { recording: 'south' })).toMatchObject({
    values: [-0.25],
    warnings: [expect.stringContaining('does not match its hash')],
  });
  await expect(play(path, { recording: 'west' })).rejects.toThrow('with no folder');
  await expect(play(path)).rejects.toThrow('holds 3 recordings');
});

it('keeps within a confinement, also where a link leads out', async () => {
  const [inside, outside] = [scratchFolder(), scratchFolder()];
  const secret = pair(outside, 'secret', [1]);
  symlinkSync(join(outside, 'secret.sigmf-data'), join(inside, 'link.bin'));
  const [own, linked] = [
    pair(inside, 'own', [64]),
    pair(inside, 'linked', [], { 'core:dataset': 'link.bin' }),
  ];
  confine({ who: 'the worker', read: [inside], write: [inside], devices: [] });
  onTestFinished(() => confine(undefined));
  expect((await play(own)).values).toEqual([0.5]);
  for (const path of [secret, linked, join(inside, 'link.bin'), join(outside, 'absent.wav')]) {
    await expect(play(path)).rejects.toThrow('may not read outside');
  }
  for (const sink of [blocks.sigmfSink, blocks.iqSink]) {
    await expect(record(sink, { path: join(outside, 'new') }, [0, 0])).rejects.toThrow(
      'may not write outside',
    );
  }
});
