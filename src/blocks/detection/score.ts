import { dopplerToSpeedKmh, roundTripToRangeKm } from '../../dsp/units.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { RecordsBuffer, StreamFacts } from '../../runtime/streams.ts';
import type { Detection, Truth } from '../facts.ts';
import type { Score } from './facts.ts';
import { type Gates, matchScan } from './matching.ts';
import { summaryTable, Tally } from './tally.ts';

const PARAMS = {
  rangeToleranceKm: param.number({
    description:
      'How far from a target a hit may lie. By default one resolution cell, c/2B, or two range cells where the bandwidth is not known.',
    unit: 'km',
    exclusiveMinimum: 0,
    optional: true,
  }),
  dopplerToleranceHz: param.number({
    description: 'The same in Doppler. By default two Doppler cells, before any padding.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  table: param.boolean({ description: 'Show the totals in the report.', default: true }),
};

export function gatesOf(
  params: Omit<ParamValues<typeof PARAMS>, 'table'>,
  { waveform, timing, mapGrid }: StreamFacts,
): Gates {
  const tolerance = (param: 'rangeToleranceKm' | 'dopplerToleranceHz', fallback?: number): number => {
    const value = params[param] ?? fallback;
    if (value !== undefined) return value;
    throw new Refusal('the inputs do not say how large a cell is', { param, suggestion: `Give ${param}.` });
  };
  const resolutionKm = waveform && roundTripToRangeKm(1 / waveform.bandwidthHz);
  const resolutionHz = timing ? 1 / (timing.periodS * timing.pulsesPerScan) : mapGrid?.dopplerStepHz;
  return {
    rangeKm: {
      tolerance: tolerance('rangeToleranceKm', resolutionKm ?? (mapGrid && 2 * mapGrid.rangeStepKm)),
      period: timing && roundTripToRangeKm(timing.periodS),
    },
    dopplerHz: {
      tolerance: tolerance('dopplerToleranceHz', resolutionHz && 2 * resolutionHz),
      period: mapGrid?.dopplerPeriodHz ?? (timing && 1 / timing.periodS),
    },
  };
}

export const score = defineBlock({
  type: 'score',
  summary:
    'Matches detections to the true targets: hits, misses, false alarms, and errors in range and speed.',
  details:
    'Only scans that the detector reports on are scored, so the learning scans of a clutter map are not ' +
    'misses. The nearest pairs are made first; a second detection of a target is a false alarm. A target ' +
    'beyond the unambiguous range or Doppler is looked for where it folds to. Counts scans, hits, misses ' +
    'and falseAlarms.',
  params: PARAMS,
  inputs: { in: port.records('detections'), truth: port.records('truth') },
  outputs: { out: port.records('scores') },

  describe({ id, params, inputs }) {
    const facts = { ...inputs.truth.facts, ...inputs.in.facts, detector: inputs.in.facts.detector ?? id };
    gatesOf(params, facts);
    return { out: { kind: 'records', type: 'scores', facts } as const };
  },

  create({ id, params, outputs, count, show, warn }) {
    const { facts } = outputs.out;
    const gates = gatesOf(params, facts);
    const kmhPerHz = facts.carrierHz ? dopplerToSpeedKmh(1, facts.carrierHz) : null;
    const tally = new Tally(facts.detector ?? id);
    const detected: RecordsBuffer<Detection>[] = [];
    const known: RecordsBuffer<Truth>[] = [];
    let unscored = 0;
    let unreported = 0;
    let hasReported = false;
    for (const name of ['scans', 'hits', 'misses', 'falseAlarms']) count(name, 0);

    function* scoreWaiting(): Generator<{ out: RecordsBuffer<Score> }> {
      while (detected.length > 0 && known.length > 0) {
        const [{ index, records }, truth] = [detected[0], known[0]];
        if (truth.index <= index) known.shift();
        if (truth.index >= index) detected.shift();
        if (truth.index > index) unscored++;
        if (truth.index < index && hasReported) unreported++;
        if (truth.index !== index) continue;
        hasReported = true;
        const result = {
          block: tally.detector,
          scan: index,
          ...matchScan(records, truth.records, gates, kmhPerHz),
        };
        tally.add(result);
        count('scans');
        for (const name of ['hits', 'misses', 'falseAlarms'] as const) count(name, result[name].length);
        yield { out: { index, records: [result] } };
      }
    }
    return {
      receive: {
        in(list) {
          detected.push(list);
          return scoreWaiting();
        },
        truth(list) {
          known.push(list);
          return scoreWaiting();
        },
      },
      flush() {
        unscored += detected.length;
        if (unscored > 0) warn(`no truth came for ${unscored} of the scans, which were not scored`);
        unreported += known.length;
        if (unreported > 0) {
          warn(`"${tally.detector}" sent nothing for ${unreported} of the scans, which were not scored`, {
            suggestion:
              'A detector that finds nothing must send an empty list, or its misses are not counted.',
          });
        }
        if (params.table) show(summaryTable(`Score of ${tally.detector}`, [tally]));
      },
    };
  },
});
