/** From the parameters of the `cfar` block to a detector's design. */

import { countCells, halvesOf } from '../../dsp/detection/region.ts';
import { DETECTORS } from '../../dsp/detection/textbook.ts';
import { type CfarDesign, everyRowHasReference } from '../../dsp/detection/thresholds.ts';
import { type CfarWindow, chooseWindow, longestReach, regionOf } from '../../dsp/detection/window.ts';
import { LIMITS } from '../../limits.ts';
import { Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import { refuseUnused } from '../unused-params.ts';

const MOST_RANKED_CELLS = 10_000;

const cells = { unit: 'cells', minimum: 0, maximum: 4096, optional: true } as const;
const guardText = (axis: string): string =>
  `Cells left out on each side in ${axis}. By default they cover a target's main lobe.`;
const referenceText = (axis: string): string =>
  `Reference cells beyond the guard, on each side in ${axis}. By default they follow the correlation.`;

export const CFAR_PARAMS = {
  pfa: param.number({
    description: 'The probability that a cell of noise crosses the threshold.',
    default: 1e-6,
    minimum: 1e-30,
    maximum: 0.5,
  }),
  detector: param.choice(DETECTORS, {
    description: 'Cell-averaging, greatest-of, smallest-of or ordered-statistic.',
    default: 'ca',
  }),
  along: param.choice(['both', 'range', 'doppler'], {
    description: 'Where the reference cells lie: all around the tested cell, or in a line through it.',
    default: 'both',
  }),
  guardRangeCells: param.integer({ ...cells, description: guardText('range') }),
  guardDopplerCells: param.integer({ ...cells, description: guardText('Doppler') }),
  referenceRangeCells: param.integer({ ...cells, description: referenceText('range') }),
  referenceDopplerCells: param.integer({ ...cells, description: referenceText('Doppler') }),
  split: param.choice(['range', 'doppler'], {
    description: 'For go and so along both axes: the axis on which the two halves lie. By default range.',
    optional: true,
  }),
  quantile: param.number({
    description: 'For os: the rank of the chosen cell, as a share of the reference cells. By default 0.75.',
    exclusiveMinimum: 0,
    maximum: 1,
    optional: true,
  }),
  threshold: param.choice(['matched', 'textbook'], {
    description:
      'matched allows for the correlation and the clutter map that the stream declares; textbook takes ' +
      'the cells as independent and exponential.',
    default: 'matched',
  }),
  looks: param.number({
    description: 'How many independent spectra were averaged into each cell of a power map.',
    default: 1,
    minimum: 1,
    maximum: 10_000,
  }),
};

type CfarParams = ParamValues<typeof CFAR_PARAMS>;

function refuseMisfits(params: CfarParams, map: MatrixDescription): void {
  const { detector, along } = params;
  if (along === 'range') refuseUnused(params, ['guardDopplerCells', 'referenceDopplerCells'], 'along range');
  if (along === 'doppler') refuseUnused(params, ['guardRangeCells', 'referenceRangeCells'], 'along Doppler');
  if (along !== 'both') refuseUnused(params, ['split'], 'in a line, whose halves are its two ends');
  if (detector === 'ca' || detector === 'os') refuseUnused(params, ['split'], `for the ${detector} detector`);
  if (detector !== 'os') refuseUnused(params, ['quantile'], `for the ${detector} detector`);
  if (params.looks > 1 && map.type === 'complex') {
    throw new Refusal('a complex map is a single look', { param: 'looks', suggestion: 'Remove looks.' });
  }
}

function windowFor(params: CfarParams, map: MatrixDescription): CfarWindow {
  const none = { guard: 0, reference: 0 };
  const rows = { guard: params.guardRangeCells, reference: params.referenceRangeCells };
  const columns = { guard: params.guardDopplerCells, reference: params.referenceDopplerCells };
  const window = chooseWindow(map, params.detector, {
    rows: params.along === 'doppler' ? none : rows,
    columns: params.along === 'range' ? none : columns,
  });
  const reach = window.columns.guard + window.columns.reference;
  if (reach > longestReach(map.columns)) {
    throw new Refusal(
      `the window is ${2 * reach + 1} Doppler cells wide, and the map only ${map.columns.count}`,
      {
        param: columns.reference === undefined ? 'guardDopplerCells' : 'referenceDopplerCells',
        suggestion: `Keep guard and reference to ${longestReach(map.columns)} Doppler cells together, or leave both out.`,
      },
    );
  }
  const [rowReach, columnReach] = [window.rows, window.columns].map((side) => side.guard + side.reference);
  const [height, width] = [Math.min(2 * rowReach + 1, 2 * map.rows.count - 1), 2 * columnReach + 1];
  if (Math.max(rowReach, columnReach) > LIMITS.cfarReachCells || height * width > LIMITS.cfarCells) {
    const limits = `${2 * LIMITS.cfarReachCells + 1} along an axis and ${LIMITS.cfarCells} in all`;
    throw new Refusal(`the window is ${height} × ${width} cells, and the limits are ${limits}`, {
      suggestion: 'Use fewer guard and reference cells, or a map with less zero-padding and oversampling.',
    });
  }
  return window;
}

export function designCfar(params: CfarParams, map: MatrixDescription): CfarDesign {
  refuseMisfits(params, map);
  const { detector, pfa, looks, quantile = 0.75 } = params;
  const region = regionOf(map, detector, windowFor(params, map));
  if (detector === 'os' && countCells(region) > MOST_RANKED_CELLS) {
    throw new Refusal(
      `os ranks at most ${MOST_RANKED_CELLS} cells, and this window has ${countCells(region)}`,
      {
        suggestion: 'Use fewer reference cells: a few hundred lose almost nothing.',
      },
    );
  }
  const hasRangeHalves = countCells(halvesOf(region, 'rows')[0]) > 0;
  const split = (params.split ? params.split === 'range' : hasRangeHalves) ? 'rows' : 'columns';
  const isTextbook = params.threshold === 'textbook';
  const design: CfarDesign = { axes: map, detector, pfa, region, split, quantile, looks, isTextbook };
  if (!everyRowHasReference(design, map.rows.count)) {
    const size = `${map.rows.count} × ${map.columns.count}`;
    throw new Refusal(`the window leaves cells of this ${size} map with no usable reference cells`, {
      suggestion: 'Use fewer guard cells, more reference cells, or a map with more ranges or pulses.',
    });
  }
  return design;
}
