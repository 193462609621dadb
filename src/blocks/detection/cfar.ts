import { Cfar } from '../../dsp/detection/cfar.ts';
import { isCorrelated } from '../../dsp/detection/correlation.ts';
import { RatioCfar } from '../../dsp/detection/ratio-cfar.ts';
import { allOffsets } from '../../dsp/detection/region.ts';
import { type CfarDesign, cfarLossDb } from '../../dsp/detection/thresholds.ts';
import { type Advice, defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { CFAR_PARAMS, designCfar } from './cfar-design.ts';
import type { CellStatistics } from './facts.ts';
import { powerReader } from './power.ts';

const LARGE_LOSS_DB = 6;

/** Why the false-alarm rate will not be the one asked for, if it will not. */
function doubtAbout(design: CfarDesign, statistics?: CellStatistics): [string, Advice] | undefined {
  if (statistics?.kind === 'unknown') {
    return [
      `pfa cannot hold: "${statistics.block}" ${statistics.cause}`,
      {
        param: 'pfa',
        suggestion: 'Use one clutter map, with method subtract-complex, normalize or recursive.',
      },
    ];
  }
  if (!design.isTextbook) return undefined;
  const advice = { param: 'threshold', suggestion: 'Leave threshold at "matched".' };
  if (statistics) {
    return [
      `pfa cannot hold: the textbook threshold is too low for the ratios that "${statistics.block}" gives`,
      advice,
    ];
  }
  const axis = (['rows', 'columns'] as const).find(
    (name) => allOffsets(design.region[name]).length > 1 && isCorrelated(design.axes[name]),
  );
  const cause =
    axis &&
    `the textbook threshold is for independent cells, and these are correlated in ${design.axes[axis].name}`;
  return cause ? [`pfa cannot hold: ${cause}`, advice] : undefined;
}

export const cfar = defineBlock({
  type: 'cfar',
  summary: 'Finds the cells of a map that stand out from those around them, at a constant false-alarm rate.',
  details:
    'A cell crosses when its power exceeds a factor times the level of its reference cells: their mean (ca), ' +
    'the greater or smaller mean of their two halves (go, so), or the power of one rank among them (os). ' +
    'Doppler wraps. At the ends of the range axis, and beside rows of zeros, the cells that exist are used, ' +
    'with the factor for them; where one half has under half the cells of the other, go and so average both. ' +
    'Beside other zeros, a crossing must also pass the mean of the cells that are not zero. ' +
    'os ranks only cells that are far enough apart to be nearly independent. Counts cellsTested and ' +
    'crossings. Follow it with a group block to get one detection for each target.',
  params: CFAR_PARAMS,
  inputs: { in: port.matrix('map') },
  outputs: { out: port.records('crossings') },
  // The statistics of a ratio change as its clutter map settles.
  independentScans: ({ inputs }) => inputs.in.facts.cellStatistics?.kind !== 'ratio',

  describe({ id, params, inputs, warn }) {
    const { facts } = inputs.in;
    const design = designCfar(params, inputs.in);
    const doubt = doubtAbout(design, facts.cellStatistics);
    if (doubt) warn(...doubt);
    const lossDb = cfarLossDb(design);
    if (lossDb > LARGE_LOSS_DB) {
      warn(
        `so few reference cells are independent that a target must be about ${lossDb.toFixed(0)} dB stronger`,
        {
          suggestion: 'Use more reference cells, or a map with more ranges or pulses.',
        },
      );
    }
    return { out: { kind: 'records', type: 'crossings', facts: { ...facts, detector: id } } as const };
  },

  create({ params, inputs, arena, count }) {
    const design = designCfar(params, inputs.in);
    const statistics = inputs.in.facts.cellStatistics;
    const isRatio = statistics?.kind === 'ratio' && !design.isTextbook;
    const detector = isRatio ? new RatioCfar(arena, design, statistics.divisor) : new Cfar(arena, design);
    const powerOf = powerReader(arena, inputs.in);
    count('cellsTested', 0);
    count('crossings', 0);
    return {
      work({ in: map }) {
        const { crossings, cellsTested } = detector.detect(powerOf(map.data));
        count('cellsTested', cellsTested);
        count('crossings', crossings.length);
        return { out: crossings };
      },
    };
  },
});
