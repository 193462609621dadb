import { significant } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription, Tag } from '../../runtime/streams.ts';
import { checkTiming, pulseTags, TIMING_PARAMS } from './pulse-timing.ts';

interface Train {
  readonly burstSamples: number;
  readonly periodSamples: number;
  /** Before it is rounded to whole samples. */
  readonly wantedPeriodS: number;
}

function trainOf(input: SamplesDescription, params: { prfHz?: number; pulses: number }): Train {
  const { sampleRateHz, delayS, facts } = input;
  if (!facts.waveform || facts.timing || delayS !== 0) {
    throw new Refusal('the input is not the back-to-back bursts of a modulator', {
      suggestion: 'Put the pulse gate straight after the modulator, and filters after the gate.',
    });
  }
  const { durationS } = facts.waveform;
  const cycle = facts.waveform.render(sampleRateHz);
  const wantedPeriodS = params.prfHz === undefined ? durationS : 1 / params.prfHz;
  checkTiming({ periodS: wantedPeriodS, pulsesPerScan: params.pulses }, durationS, cycle.length);
  const burstSamples = cycle[0].length / 2;
  const periodSamples = Math.max(burstSamples, Math.round(wantedPeriodS * sampleRateHz));
  return { burstSamples, periodSamples, wantedPeriodS };
}

export const pulseGate = defineBlock({
  type: 'pulse-gate',
  summary: 'Spaces the bursts of a modulator at the pulse repetition frequency, for a number of scans.',
  details:
    'The period is rounded to whole samples, and the blocks downstream are told the true one. The first ' +
    'sample of each pulse and scan is tagged. The stream ends after the last scan.',
  params: {
    ...TIMING_PARAMS,
    scans: param.integer({ description: 'How many scans to send.', minimum: 1, default: 1 }),
  },
  inputs: { in: port.samples('complex') },
  outputs: { out: port.samples('complex') },
  describe({ params, inputs, warn }) {
    const { burstSamples, periodSamples, wantedPeriodS } = trainOf(inputs.in, params);
    const { sampleRateHz, facts, length } = inputs.in;
    const periodS = periodSamples / sampleRateHz;
    if (Math.abs(periodS / wantedPeriodS - 1) > 1e-6) {
      const [wanted, prfHz] = [wantedPeriodS * sampleRateHz, 1 / periodS].map((x) => significant(x, 7));
      warn(`the period of ${wanted} samples is rounded to ${periodSamples}, so the PRF is ${prfHz} Hz`, {
        param: params.prfHz === undefined ? undefined : 'prfHz',
      });
    }
    const bursts = length === undefined ? undefined : Math.floor(length / burstSamples);
    return {
      out: {
        ...inputs.in,
        length: bursts && periodSamples * Math.min(bursts, params.pulses * params.scans),
        facts: { ...facts, timing: { periodS, pulsesPerScan: params.pulses } },
      },
    };
  },
  create({ params, inputs, pools, bufferSamples, finish }) {
    const { burstSamples, periodSamples } = trainOf(inputs.in, params);
    const totalSamples = periodSamples * params.pulses * params.scans;
    let written = 0;
    // Pulses are gathered into whole buffers, because a short period would otherwise make many small ones.
    let open: { data: Float32Array; tags: Tag[] } | undefined;
    return {
      *work({ in: { data } }) {
        for (let taken = 0; written < totalSamples; ) {
          const [inPeriod, inBuffer] = [written % periodSamples, written % bufferSamples];
          const isSending = inPeriod < burstSamples;
          if (isSending && taken === data.length) return;
          open ??= { data: pools.out.allocate(bufferSamples).fill(0), tags: [] };
          if (inPeriod === 0) open.tags.push(...pulseTags(written / periodSamples, written, params.pulses));
          let count = Math.min(
            bufferSamples - inBuffer,
            (isSending ? burstSamples : periodSamples) - inPeriod,
          );
          if (isSending) {
            count = Math.min(count, (data.length - taken) / 2);
            open.data.set(data.subarray(taken, taken + 2 * count), 2 * inBuffer);
            taken += 2 * count;
          }
          written += count;
          if (written % bufferSamples === 0) {
            yield { out: open };
            open = undefined;
          }
        }
        finish();
      },
      flush: () => open && { out: { ...open, data: open.data.subarray(0, 2 * (written % bufferSamples)) } },
    };
  },
});
