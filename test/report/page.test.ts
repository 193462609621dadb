import fc from 'fast-check';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { drawFigure } from '../../src/report/figure.ts';
import { PLOT_HEIGHT, PLOT_WIDTH } from '../../src/report/frame.ts';
import { drawGraph } from '../../src/report/graph.ts';
import { renderPage } from '../../src/report/page.ts';
import { fitScale } from '../../src/report/scales.ts';

const grid = (count, start = 0, step = 1) => ({ label: 'cell', start, step, count });
const heatmap = (x, y, values) => ({ kind: 'heatmap', title: 't', x, y, values, color: { label: 'c' } });
const lines = (series, y = {}) => ({
  kind: 'lines',
  title: 't',
  x: { label: 'x' },
  y: { label: 'y', ...y },
  series,
});
const svgOf = (figure) => drawFigure(figure).source;
const imageOf = (figure) => decode(Buffer.from(svgOf(figure).match(/base64,([^"]+)/)[1], 'base64'));
/** The corners of the first series, which is blue. */
const traceOf = (svg) =>
  [...svg.match(/<path d="([^"]*)"[^>]*#0072b2/)[1].matchAll(/([ML])([-\d.]+)[ ,]([-\d.]+)/g)].map(
    ([, move, x, y]) => ({ move, x: Number(x), y: Number(y) }),
  );

describe('a page', () => {
  it('keeps text as text in every place', () => {
    const text = '</title><script>"&';
    const axis = { ...grid(1), label: text };
    const series = [{ name: text, x: [0], y: [0] }];
    const common = { title: text, caption: text, x: axis, y: axis, color: axis, series };
    const html = renderPage({
      title: text,
      subtitle: text,
      description: text,
      facts: [[text, text]],
      warnings: [text],
      figures: [
        { ...common, kind: 'lines' },
        { ...common, kind: 'heatmap', values: [1] },
        { ...common, kind: 'table', columns: [text], rows: [[text]] },
      ],
      graph: { blocks: [{ id: text, type: `${text}2` }], edges: [{ from: text, to: text, label: text }] },
    });
    expect(html).not.toContain('<script');
    expect(html.match(/&#60;script&#62;&#34;&#38;/g)).toHaveLength(27);
    expect(html).not.toMatch(/(src|href)="(?!data:)/);
  });

  it('draws any numbers without NaN in the picture', () => {
    const odd = fc.constantFrom(0, 1, 1 + 1e-15, Number.NaN, Infinity, -Infinity);
    const numbers = fc.array(fc.oneof(odd, fc.float()), { maxLength: 6 });
    const check = (x, y, scale, style) => {
      const figures = [lines([{ x, y, style }], { scale }), heatmap(grid(y.length), grid(1), y)];
      expect(renderPage({ title: 't', figures }).replace(/base64,[^"]+/g, '')).not.toMatch(
        /NaN|Infinity|undefined/,
      );
    };
    const choices = [fc.constantFrom('linear', 'log'), fc.constantFrom('line', 'points')];
    fc.assert(fc.property(numbers, numbers, ...choices, check), { seed: 1, numRuns: 80 });
  });
});

describe('ticks', () => {
  it.each([
    [[-1, 1], 'linear', ['−1.0', '−0.5', '0', '0.5', '1.0']],
    [[1400.1, 1400.3], 'linear', ['1400.10', '1400.15', '1400.20', '1400.25', '1400.30']],
    [[0, 2e-12], 'linear', ['0', '5e−13', '1e−12', '1.5e−12', '2e−12']],
    [[1e-6, 1e-3], 'log', ['10⁻⁶', '10⁻⁵', '10⁻⁴', '10⁻³']],
    [[2, 30], 'log', ['2', '5', '10', '20']],
  ])('on %j, %s', (domain, scale, texts) => {
    const { ticks } = fitScale({ label: '', domain, scale }, [], [0, 100], { tickCount: 4 });
    expect(ticks.map(({ text }) => text)).toEqual(texts);
  });
});

describe('a heat map', () => {
  it('has row 0 at the bottom, and NaN transparent', () => {
    const { data, palette } = imageOf(heatmap(grid(2), grid(2), [0, 1, Number.NaN, Infinity]));
    const [purple, yellow] = [
      [68, 1, 84, 255],
      [253, 231, 37, 255],
    ];
    expect([...data].map((level) => palette[level])).toEqual([[0, 0, 0, 0], yellow, purple, yellow]);
  });

  it('turns a descending axis round', () => {
    expect([...imageOf(heatmap(grid(2, 5, -1), grid(1), [0, 1])).data]).toEqual([255, 1]);
  });

  it('keeps one bright cell among a million, in its place', () => {
    const values = new Float32Array(4096 * 512);
    values[128 * 4096 + 3072] = 1;
    const { data, width, height } = imageOf(heatmap(grid(4096), grid(512), values));
    expect([width, height]).toEqual([PLOT_WIDTH, PLOT_HEIGHT]);
    expect(data.indexOf(255)).toBe((0.75 * height - 1) * width + 0.75 * width);
  });
});

describe('a line', () => {
  it('keeps one-sample peaks of a long trace in a small file', () => {
    const x = Float64Array.from({ length: 200_001 }, (_, index) => index);
    const y = x.map((index) => (index === 50_000 ? 10 : index === 150_000 ? -10 : Math.sin(index)));
    const svg = svgOf(lines([{ x, y }], { domain: [-10, 10] }));
    expect(traceOf(svg)).toContainEqual({ move: 'L', x: PLOT_WIDTH / 4, y: 0 });
    expect(traceOf(svg)).toContainEqual({ move: 'L', x: 0.75 * PLOT_WIDTH, y: PLOT_HEIGHT });
    expect(svg.length).toBeLessThan(50_000);
  });

  it('breaks at NaN', () => {
    const svg = svgOf(lines([{ x: [0, 1, 2, 3, 4], y: [0, 1, Number.NaN, 1, 0] }]));
    expect(traceOf(svg).map(({ move }) => move)).toEqual(['M', 'L', 'M', 'L']);
  });
});

describe('a geographic map', () => {
  it('takes the short way across the date line', () => {
    const svg = svgOf({ kind: 'geo', title: 't', series: [{ x: [170, -170], y: [-20, -20] }] });
    const trace = traceOf(svg);
    expect(trace.filter(({ move }) => move === 'M')).toHaveLength(1);
    expect(trace[0].x).toBeLessThan(trace.at(-1).x);
    expect(svg).toMatch(/>17\d°E<.*>180°<.*>17\d°W</);
  });

  it('fills the same area whichever way its corners run', () => {
    const cornersOf = (x, y) =>
      svgOf({ kind: 'geo', title: 't', series: [], areas: [{ x, y, value: 1 }] })
        .match(/opacity="0.8"><path d="M([^"]+)Z"/)[1]
        .split('L')
        .sort();
    expect(cornersOf([0, 1, 1], [0, 0, 1])).toEqual(cornersOf([1, 1, 0], [1, 0, 0]));
  });
});

it('lays out 40 blocks with none on top of another', () => {
  const blocks = Array.from({ length: 40 }, (_, index) => ({
    id: index ? `b${index}` : 'constructor',
    type: 'gain',
  }));
  const edges = blocks.slice(1).map(({ id }, index) => ({
    from: blocks[index - (index % 4 === 3 ? 1 : 0)].id,
    to: id,
    label: 'complex samples at 20 kS/s around 6 MHz',
  }));
  const { svg } = drawGraph({ blocks, edges });
  const boxes = [...svg.source.matchAll(/<rect x="(.*?)" y="(.*?)" width="(.*?)"/g)].map((box) =>
    box.slice(1).map(Number),
  );
  const overlaps = ([x, y, size]) =>
    boxes.filter((other) => other[1] === y && other[0] >= x && other[0] < x + size);
  expect(boxes.map((box) => overlaps(box).length)).toEqual(Array(40).fill(1));
});
