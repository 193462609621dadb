import type { Codeword } from '../../dsp/waveform/codes.ts';
import { mapCodeword } from '../../dsp/waveform/constellations.ts';
import { renderCodeword } from '../../dsp/waveform/modulate.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import './facts.ts';
import { checkSampling, MODULATION_PARAMS, shapingOf, waveformOf } from './modulation-params.ts';

export const modulator = defineBlock({
  type: 'modulator',
  summary: 'Turns each codeword into a burst of baseband samples: BPSK, QPSK, QAM, polyphase or linear FM.',
  details:
    'The bursts follow each other without gaps, with a mean power of 1 W in each chip. The sample rate of ' +
    'the graph is set here, as samplesPerChip × bandwidthHz. A chirp has the phase ±π (B/T) t² for |t| ≤ T/2.',
  params: {
    samplesPerChip: param.integer({
      description: 'The sample rate as a multiple of the bandwidth.',
      minimum: 1,
      default: 2,
    }),
    ...MODULATION_PARAMS,
  },
  inputs: { in: port.records('codewords') },
  outputs: { out: port.samples('complex') },
  describe({ params, inputs, warn }) {
    const { code, ...facts } = inputs.in.facts;
    if (!code) {
      throw new Refusal('the input does not say what code it carries', { suggestion: 'Use a code-source.' });
    }
    const waveform = waveformOf(code, params, warn);
    const sampleRateHz = params.samplesPerChip * code.bandwidthHz;
    checkSampling(waveform, params, sampleRateHz);
    return {
      out: {
        kind: 'samples' as const,
        type: 'complex' as const,
        sampleRateHz,
        centerFrequencyHz: 0,
        delayS: 0,
        length: inputs.in.length === Number.POSITIVE_INFINITY ? inputs.in.length : undefined,
        facts: { ...facts, waveform },
      },
    };
  },
  create({ params, outputs, pools, bufferSamples }) {
    const { sampleRateHz } = outputs.out;
    const bursts = new WeakMap<Codeword, Float32Array>();
    const burstOf = (codeword: Codeword): Float32Array => {
      const known = bursts.get(codeword);
      if (known) return known;
      const mapped = mapCodeword(codeword, params.scheme);
      const bandwidthHz = sampleRateHz / params.samplesPerChip;
      const burst = Float32Array.from(renderCodeword(mapped, bandwidthHz, shapingOf(params), sampleRateHz));
      bursts.set(codeword, burst);
      return burst;
    };
    return {
      *work({ in: { records } }) {
        for (const burst of records.map(burstOf)) {
          for (let at = 0; at < burst.length; at += 2 * bufferSamples) {
            const piece = burst.subarray(at, at + 2 * bufferSamples);
            const out = pools.out.allocate(piece.length / 2);
            out.set(piece);
            yield { out };
          }
        }
      },
    };
  },
});
