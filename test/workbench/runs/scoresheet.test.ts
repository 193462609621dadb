import { expect, it } from 'vitest';
import { detectionData, detectionList } from '../../../src/workbench/server/runs/detection-list.ts';
import { Scoresheet } from '../../../src/workbench/server/runs/scoresheet.ts';

function scoresheet() {
  const rows = { start: 1000, step: 10, count: 100 };
  const columns = { start: -20, step: 1, count: 40, periodCells: 40 };
  const gates = { rangeKm: { tolerance: 10 }, dopplerHz: { tolerance: 2, period: 40 } };
  return new Scoresheet({
    streams: { 'mine.out': { facts: {} }, 'map.out': { kind: 'matrix', rows, columns } },
    detectors: [{ port: 'mine.out', name: 'mine', map: 'map.out', truth: 'sea.truth', gates }],
  });
}

it('judges detections without a score block, even if all have one SNR, and folds the truth onto the map', () => {
  const book = scoresheet();
  const found = [
    [1502, 5],
    [1200, -15],
    [1800, 0],
  ].map(([rangeKm, dopplerHz]) => ({ rangeKm, dopplerHz, snrDb: 20 }));
  const truths = [
    ['fast', 1201, 25],
    ['slow', 1500, 5],
    ['lost', 1300, 31],
  ].map(([target, rangeKm, dopplerHz]) => ({ target, rangeKm, dopplerHz }));
  book.add({ port: 'mine.out', index: 4, records: found });
  expect(detectionList(book).rows.map(({ verdict }) => verdict)).toEqual([undefined, undefined, undefined]);
  book.add({ port: 'sea.truth', index: 4, records: truths });
  const { rows, score, total } = detectionList(book);
  expect(rows.map(({ verdict, target, mark }) => [verdict, target, mark.x, mark.y])).toEqual([
    ['hit', 'slow', 5, 1502],
    ['hit', 'fast', -15, 1200],
    ['false alarm', undefined, 0, 1800],
    ['miss', 'lost', -9, 1300],
  ]);
  expect(total).toBe(3);
  expect(score.rows[0].slice(0, 5)).toEqual(['mine', 1, 2, 1, 1]);
  const data = detectionData(book);
  expect(data.rows.map((row) => row[data.columns.indexOf('range_error_km')])).toEqual([2, -1, undefined]);
});

it('lists the latest scans, and forgets the oldest of an endless run', () => {
  const book = scoresheet();
  const records = Array.from({ length: 999 }, (_, snrDb) => ({ rangeKm: 1000, dopplerHz: 0, snrDb }));
  for (let index = 0; index < 250; index++) book.add({ port: 'mine.out', index, records });
  const { rows, total, isCut } = detectionList(book);
  expect([rows.length, total, isCut]).toEqual([5000, 200 * 999, true]);
  expect(rows.at(-1).mark.scan).toBe(249);
});
