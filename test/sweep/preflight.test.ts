import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { Design } from '../../src/sweep/design.ts';
import { preflight } from '../../src/sweep/preflight.ts';
import { openSweep } from '../../src/sweep/sweep-file.ts';
import { folderWith } from './support.ts';

it.each([
  ['two variables of a large grid', { a: ['y', 'x', 'z'], b: '1:70' }],
  ['a grid and a random choice', { a: 'choice(x,y,z,w,v,u)', b: '1:5' }],
])('finds a file that is chosen by %s', async (_, vary) => {
  const file = "=a == 'y' && b == 2 ? 'rare.txt' : 'plain.txt'";
  const folder = folderWith({
    'rare.txt': '1 -1 1',
    'plain.txt': '1 1 -1',
    'graph.json': {
      version: 1,
      variables: { a: 'x', b: 1 },
      blocks: { code: { type: 'code-source', bandwidthHz: 1000, file }, head: { type: 'head', count: 1 } },
      connections: ['code -> head'],
    },
    'study.json': { version: 1, flowgraph: 'graph.json', vary },
  });
  const { files } = await preflight(new Design(openSweep(join(folder, 'study.json')), 1), undefined);
  expect(files.map(({ path }) => basename(path)).sort()).toEqual(['graph.json', 'plain.txt', 'rare.txt']);
});
