import { addScaled } from '../../dsp/vector.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { type DataBuffer, type SamplesDescription, summarizeStream } from '../../runtime/streams.ts';
import { asType, describeCombined } from './combining.ts';

const NAMES = ['a', 'b', 'c', 'd'] as const;

export const add = defineBlock({
  type: 'add',
  summary: 'Sums two to four streams of one rate.',
  details:
    'The sum ends with the shortest input and takes its tags from a. Real and complex inputs may be mixed.',
  params: {},
  inputs: {
    a: port.samples(),
    b: port.samples(),
    c: port.optional(port.samples()),
    d: port.optional(port.samples()),
  },
  outputs: { out: port.samples() },

  describe({ inputs, warn }) {
    const streams = NAMES.flatMap((name) => inputs[name] ?? []);
    const out = describeCombined(streams);
    const [tuned, ...others] = streams.filter(({ centerFrequencyHz }) => centerFrequencyHz !== 0);
    const offTune = others.find(({ centerFrequencyHz }) => centerFrequencyHz !== tuned.centerFrequencyHz);
    if (offTune) {
      throw new Refusal(`it cannot add ${summarizeStream(tuned)} to ${summarizeStream(offTune)}`, {
        suggestion: 'Bring them to one centre frequency with a "frequency-shift" that retunes.',
      });
    }
    const lagOf = ({ delayS }: SamplesDescription): number =>
      Math.abs(delayS - out.delayS) * out.sampleRateHz;
    const late = streams.find((stream) => stream.facts.timing && lagOf(stream) > 0.01);
    if (late) {
      warn(
        `filters have put its inputs ${+lagOf(late).toFixed(2)} samples out of step, which will show as range`,
        {
          suggestion: 'Filter after the sum, or put a "delay" with "latency": true in the earlier branch.',
        },
      );
    }
    return { out: { ...out, centerFrequencyHz: tuned?.centerFrequencyHz ?? 0 } };
  },

  create(context) {
    const { inputs, outputs, pools } = context;
    const [first, ...rest] = NAMES.flatMap((name) =>
      inputs[name] ? { name, read: asType(outputs.out, inputs[name], context) } : [],
    );
    return {
      work(buffers) {
        const out = pools.out.allocate(buffers.a.length);
        let sum = first.read(buffers.a);
        for (const { name, read } of rest) {
          addScaled(out, sum, read(buffers[name] as DataBuffer));
          sum = out;
        }
        return { out };
      },
    };
  },
});
