import { Fft } from '../../dsp/fft/fft.ts';
import { dopplerCorrelation, dopplerSpread } from '../../dsp/processing/doppler-response.ts';
import { roundTripToRangeKm } from '../../dsp/units.ts';
import { defineBlock, Refusal, type Warn } from '../../runtime/block.ts';
import { matrixSizeFault } from '../../runtime/description-check.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { StreamFacts } from '../../runtime/streams.ts';
import './facts.ts';

function warnIfUncompressed({ waveform, compressedBy }: StreamFacts, warn: Warn): void {
  if (compressedBy || !waveform || Math.round(waveform.bandwidthHz * waveform.durationS) < 2) return;
  const lengthKm = Math.round(roundTripToRangeKm(waveform.durationS));
  warn(`the pulses are not compressed, so each echo is smeared over ${lengthKm} km`, {
    suggestion: 'Put a "matched-filter" after the dwell-framer.',
  });
}

export const dopplerFft = defineBlock({
  type: 'doppler-fft',
  summary: 'Transforms each range of a dwell over its pulses, into a range-Doppler map.',
  details:
    'Any length works; those with no prime factor above 5 are fastest. Doppler ascends, with 0 Hz in column ' +
    '⌊length/2⌋ and approach positive. An echo of power P in the middle of a cell reads P.',
  params: {
    length: param.integer({
      description: 'The number of Doppler cells. By default the number of pulses; more pads with zeros.',
      minimum: 1,
      maximum: 2 ** 20,
      optional: true,
    }),
    output: param.choice(['complex', 'power'], {
      description: 'Power is half the size, but a clutter map can subtract only complex values coherently.',
      default: 'complex',
    }),
  },
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('map') },
  independentScans: () => true,

  describe({ params, inputs, warn }) {
    const { rows: pulses, columns: range, facts } = inputs.in;
    const bins = params.length ?? pulses.count;
    if (bins < pulses.count) {
      throw new Refusal(`a length of ${bins} would drop some of the ${pulses.count} pulses`, {
        param: 'length',
        suggestion: `Make it at least ${pulses.count}, or leave it out.`,
      });
    }
    warnIfUncompressed(facts, warn);
    const weights = facts.pulseWeights ?? new Float64Array(pulses.count).fill(1);
    const stepHz = 1 / (pulses.step * bins);
    const doppler = {
      name: 'Doppler',
      unit: 'Hz',
      start: -(bins >> 1) * stepHz,
      step: stepHz,
      count: bins,
      periodCells: bins,
    };
    const map = {
      kind: 'matrix',
      layout: 'map',
      type: params.output,
      rows: range,
      columns: doppler,
      facts,
    } as const;
    const fault = matrixSizeFault(map);
    if (fault)
      throw new Refusal(`it ${fault}`, { param: 'length', suggestion: 'Use fewer Doppler or range cells.' });
    const response = { correlation: dopplerCorrelation(weights, bins), spread: dopplerSpread(weights, bins) };
    return { out: { ...map, columns: { ...doppler, ...response } } };
  },

  create({ params, inputs, outputs, pools, arena }) {
    const { rows: pulses, columns: range } = inputs.in;
    const fft = new Fft(outputs.out.columns.count, arena, {
      centered: true,
      power: params.output === 'power',
    });
    return {
      work({ in: dwell }) {
        const out = pools.out.allocate();
        fft.transformColumns(out, dwell.data, range.count, 1 / pulses.count);
        return { out };
      },
    };
  },
});
