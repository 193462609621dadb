import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { figureData } from '../../../src/workbench/page/plots/figure-data.ts';
import { heatmapModel } from '../../../src/workbench/page/plots/heatmap-model.ts';
import { linesModel } from '../../../src/workbench/page/plots/lines-model.ts';
import { Navigator } from '../../../src/workbench/page/plots/navigator.ts';
import { csvPieces } from '../../../src/workbench/page/plots/save.ts';

const SIZE = { width: 400, height: 200 };
const navigate = (model, view = {}) => new Navigator(model, model.draw(view, SIZE), view);

function zoomedFully(model, about) {
  let navigator = navigate(model);
  for (let step = 0; step < 25; step++) navigator = navigate(model, navigator.zoomed(0.5, about));
  return navigator;
}

describe('a heat map with many cells to a pixel', () => {
  it('keeps a lone peak, and zooms to the true cells about it, whichever way its axes run', () => {
    const [columns, rows] = [1001, 403];
    const cell = (count: number) => fc.nat(count - 1);
    const step = fc.constantFrom(0.25, -3);
    const property = fc.property(cell(columns), cell(rows), step, step, (column, row, across, up) => {
      const values = new Float32Array(columns * rows).map((_, at) => at % 7);
      values[row * columns + column] = 100;
      const x = { label: 'Doppler (Hz)', start: -20, step: across, count: columns };
      const y = { label: 'Range (km)', start: 1200, step: up, count: rows };
      const model = heatmapModel({
        kind: 'heatmap',
        title: '',
        x,
        y,
        values,
        color: { label: 'Power (dB)' },
      });
      const place = { x: -20 + column * across, y: 1200 + row * up };

      const whole = navigate(model);
      const { levels, columns: width } = whole.drawing.cells;
      const [brightest, pixel] = [levels.indexOf(255), whole.toPixel(place)];
      expect(levels.lastIndexOf(255)).toBe(brightest);
      expect(Math.abs((brightest % width) + 0.5 - pixel.x)).toBeLessThanOrEqual(0.501);
      expect(Math.abs(Math.floor(brightest / width) + 0.5 - pixel.y)).toBeLessThanOrEqual(0.501);
      expect(whole.drawing.peak()).toEqual(place);

      const { drawing } = zoomedFully(model, place);
      expect(drawing.cells.levels.length).toBeLessThanOrEqual(25);
      expect(drawing.read(place).parts[2]).toBe('Power 100.0 dB');
      const next = column + (column > 0 ? -1 : 1);
      const beside = drawing.step(place, { x: Math.sign((next - column) * across), y: 0 }, false);
      expect(drawing.step(beside, { x: 0, y: 0 }, false).x).toBeCloseTo(-20 + next * across, 9);
      const moved = navigate(model, zoomedFully(model, beside).chosen).drawing;
      expect(moved.read(beside).parts[2]).toBe(`Power ${(row * columns + next) % 7}.0 dB`);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });
});

describe('a long trace', () => {
  const x = Float64Array.from({ length: 100_000 }, (_, at) => at / 10);
  const y = new Float32Array(x.length).map((_, at) => (at === 54_321 ? 9 : Math.sin(at)));
  const series = [
    { name: 'A', x, y },
    { name: 'B', x, y: y.map((value) => value - 5) },
  ];
  const model = linesModel({
    kind: 'lines',
    title: '',
    x: { label: 'Time (ms)' },
    y: { label: 'Level' },
    series,
  });

  it('keeps a spike of one sample in view, and in few points', () => {
    const { drawing } = navigate(model);
    expect(drawing.view.y[1]).toBeGreaterThan(9);
    expect(drawing.svg.length).toBeLessThan(50_000);
    expect(drawing.peak()).toEqual({ x: 5432.1, y: 9 });
  });

  it('is read sample by sample, and series by series, once zoomed in', () => {
    const peak = { x: 5432.1, y: 9 };
    const { drawing } = zoomedFully(model, peak);
    expect(drawing.step(peak, { x: 1, y: 0 }, false)).toEqual({ x: 5432.2, y: y[54_322] });
    expect(drawing.read(drawing.step(peak, { x: 0, y: 1 }, false)).parts).toEqual([
      'B',
      expect.stringMatching(/^Time 5432\.10* ms$/),
      expect.stringMatching(/^Level 4\.0+$/),
    ]);
  });

  it('cannot be panned or zoomed out of its data', () => {
    const near = navigate(model, { x: [10, 20] });
    expect(near.panned({ x: -50, y: 0 })).toEqual({ x: [0, 10] });
    expect(near.zoomed(1e9)).toEqual({ x: [0, 9999.9] });
  });
});

it('zooms a logarithmic axis by ratios, and reads its values', () => {
  const series = [{ x: [1, 10, 100, 1000, 10_000], y: [0, 1, 2, 1, 0] }];
  const model = linesModel({
    kind: 'lines',
    title: '',
    x: { label: 'f (Hz)', scale: 'log' },
    y: { label: 'g' },
    series,
  });
  const { drawing } = navigate(model, navigate(model).zoomed(0.5));
  expect(drawing.view.x.map((place) => 10 ** place)).toEqual([10, 1000]);
  expect(drawing.read(drawing.peak()).parts[0]).toBe('f 100.0 Hz');
});

describe('the CSV of a figure', () => {
  function csvOf(figure) {
    const { columns, rows } = figureData(figure);
    return parse([...csvPieces(columns, rows)].join(''));
  }

  it('has every cell of a heat map with its place', () => {
    const [x, y] = [
      { label: 'x', start: -0.1, step: 0.1, count: 300 },
      { label: 'y', start: 5, step: -1, count: 200 },
    ];
    const values = new Float32Array(60_000).map((_, at) => (at === 1 ? Number.NaN : -at));
    const rows = csvOf({ kind: 'heatmap', x, y, values, color: { label: 'z' } });
    expect(rows.length).toBe(60_001);
    expect([rows[0], rows[2], rows.at(-1)]).toEqual([
      ['x', 'y', 'z'],
      ['0', '5', ''],
      ['29.8', '-194', '-59999'],
    ]);
  });

  it('keeps text as text, and numbers as numbers', () => {
    const rows = csvOf({
      kind: 'table',
      columns: ['=name', 'n'],
      rows: [
        ['@SUM(1,2)', -1.5],
        ['a;=1', 2],
      ],
    });
    expect(rows).toEqual([
      ["'=name", 'n'],
      ["'@SUM(1,2)", '-1.5'],
      ["a;'=1", '2'],
    ]);
  });
});
