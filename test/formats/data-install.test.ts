import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { createTar } from 'nanotar';
import { describe, expect, it, onTestFinished } from 'vitest';
import { downloadFiles } from '../../src/formats/data-download.ts';
import { DataFolder } from '../../src/formats/data-folder.ts';
import { filesInFolder, installFiles } from '../../src/formats/data-install.ts';
import { dataStatus } from '../../src/formats/data-sets.ts';
import { parseIgrf } from '../../src/formats/igrf-coefficients.ts';
import { parseIndexTable, parseUrsiMap } from '../../src/formats/iri-coefficients.ts';
import { scratchFolder } from '../support/cli.ts';

// Made-up files in the official layouts.
const MAP = ' 0.50000000E+01-0.25000000E-01 0.10000000E+00-0.10000000E+00\n'.repeat(494);
const INDICES = ' 5,13,2019,\n\n1,2014,1,2014,\n 90.0, -1.5, 92.0,\n100.0,100.0,110.0,\n';
const IGRF = `# A dipole
c/s deg ord DGRF IGRF SV
g/h n m 2015.0 2020.0 2020-25
g 1 0 -30000 -29000 10.0
g 1 1 -1500 -1400 0.0
h 1 1 5000 4900 -20.0
`;
const bytesOf = (text: string) => new TextEncoder().encode(text);

async function serve(files: Record<string, string | Uint8Array>) {
  const server = createServer(({ url }, response) => {
    if (url === '/stalls') response.write('1');
    else response.writeHead(url in files ? 200 : 404).end(files[url]);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return (name: string) => `http://127.0.0.1:${server.address().port}/${name}`;
}

describe('coefficient files', () => {
  it('have touching numbers split, and revised sunspot numbers scaled', () => {
    expect([...parseUrsiMap(MAP, 'a').foF2.slice(0, 2)]).toEqual([5, -0.025]);
    expect(parseIndexTable(INDICES, 'a')).toMatchObject({ ig12: [90, -1.5, 92], rz12: [100, 70, 77] });
  });

  it.each([
    [parseUrsiMap, MAP.slice(61), 'a: it holds 1972 numbers in place of 1976'],
    [parseUrsiMap, `${MAP}oops`, 'a:495: this line is not all numbers'],
    [parseIndexTable, '<html>404</html>', 'a:1:'],
    [parseIndexTable, '', 'edition date'],
    [parseIgrf, '1 1 2\n2015 2020\n1 0 1 2\n1 1 1', 'a:4: a line of 4 numbers'],
  ])('are refused when damaged (%#)', (parse, text, message) =>
    expect(() => parse(text, 'a')).toThrow(message),
  );
});

describe('data install', () => {
  it.each([
    ['00_ccir-ursi.tar', createTar([{ name: './maps/ursi11.asc', data: MAP }])],
    ['00_ccir-ursi.zip', zipSync({ 'maps/ursi11.asc': bytesOf(MAP) })],
  ])('downloads, unpacks %s, and turns IAGA’s table into SHC', async (archive, bytes) => {
    const url = await serve({ [`/${archive}`]: bytes, '/igrf13coeffs.txt': IGRF });
    const [folder, finished] = [scratchFolder(), []];
    const sources = [[url('00_ccir-ursi.tar'), url('00_ccir-ursi.zip')], [url('igrf13coeffs.txt')]];
    const files = await downloadFiles(sources, ({ number, isDone }) => isDone && finished.push(number));
    expect(installFiles(files, folder)).toEqual(['iri/ursi11.asc', 'igrf/IGRF13.shc']);
    expect(finished).toEqual([1, 2]);
    const { epochs, g, h } = new DataFolder(folder).read('igrf/IGRF13.shc', parseIgrf);
    expect([epochs, g[2][1], h[2][2]]).toEqual([[2015, 2020, 2025], -28_950, 4800]);
  });

  it('names the address that is missing or stalls', async () => {
    const url = await serve({});
    await expect(downloadFiles([[url('ig_rz.dat')]], () => {})).rejects.toThrow(
      /ig_rz.dat: the server answered 404/,
    );
    await expect(downloadFiles([[url('stalls')]], () => {}, 100)).rejects.toThrow(
      /stalls: no data for 0.1 s/,
    );
  });

  it('replaces nothing if one file is damaged', () => {
    const [from, folder] = [scratchFolder(), scratchFolder()];
    writeFileSync(join(from, 'URSI11.ASC'), MAP.replaceAll('\n', '\r\n'));
    installFiles(filesInFolder(from), folder);
    writeFileSync(join(from, 'URSI11.ASC'), MAP.replaceAll('5', '6'));
    writeFileSync(join(from, 'ig_rz.dat'), INDICES.slice(0, -8));
    expect(() => installFiles(filesInFolder(from), folder)).toThrow(
      'ig_rz.dat: it holds 12 numbers in place of 13',
    );
    expect(readdirSync(join(folder, 'iri'))).toEqual(['ursi11.asc']);
    expect(readFileSync(join(folder, 'iri/ursi11.asc'), 'utf8')).toBe(MAP);

    writeFileSync(join(folder, 'iri/ursi12.asc'), '');
    expect(dataStatus(new DataFolder(folder))[0]).toMatchObject({
      ready: ['iri/ursi11.asc'],
      damaged: [expect.stringContaining('ursi12.asc')],
    });
  });
});
