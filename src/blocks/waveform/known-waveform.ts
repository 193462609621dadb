import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { Tag } from '../../runtime/streams.ts';
import { writable } from '../writable.ts';
import { CODE_PARAMS, codeOf } from './code-params.ts';
import { checkSampling, MODULATION_PARAMS, waveformOf } from './modulation-params.ts';
import { checkTiming, pulseTags, TIMING_PARAMS } from './pulse-timing.ts';

export const knownWaveform = defineBlock({
  type: 'known-waveform',
  summary: 'Says what was transmitted while a recording was made, so that it can be processed.',
  details:
    'The samples pass unchanged, with the start of each pulse and scan tagged. Their rate need not be a ' +
    'multiple of the chip rate or of the PRF.',
  params: {
    ...CODE_PARAMS,
    ...TIMING_PARAMS,
    ...MODULATION_PARAMS,
    startS: param.number({
      description: 'When the first pulse starts, counted from the first sample.',
      unit: 's',
      minimum: 0,
      default: 0,
    }),
    carrierHz: param.number({
      description: 'The transmitted carrier. By default the centre frequency of the recording.',
      unit: 'Hz',
      exclusiveMinimum: 0,
      optional: true,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe({ params, inputs, warn }) {
    const { sampleRateHz, centerFrequencyHz, delayS, facts } = inputs.in;
    const code = codeOf(params, warn);
    const waveform = waveformOf(code, params, warn);
    checkSampling(waveform, params, sampleRateHz);
    const periodS = params.prfHz === undefined ? waveform.durationS : 1 / params.prfHz;
    const timing = { periodS, pulsesPerScan: params.pulses };
    checkTiming(timing, waveform.durationS, code.cycle.length);
    const carrierHz = params.carrierHz ?? facts.carrierHz ?? (centerFrequencyHz || undefined);
    return {
      out: { ...inputs.in, delayS: delayS + params.startS, facts: { ...facts, waveform, timing, carrierHz } },
    };
  },
  create({ params, outputs, pools }) {
    const { sampleRateHz, delayS, facts } = outputs.out;
    const periodS = facts.timing?.periodS ?? Number.POSITIVE_INFINITY;
    const startOf = (pulse: number): number => Math.round((delayS + pulse * periodS) * sampleRateHz);
    let pulse = 0;
    return {
      work({ in: input }) {
        const tags: Tag[] = [];
        for (; startOf(pulse) < input.index + input.length; pulse++) {
          if (startOf(pulse) >= input.index) tags.push(...pulseTags(pulse, startOf(pulse), params.pulses));
        }
        const data = writable(pools.out, input);
        return { out: { data, tags } };
      },
    };
  },
});
