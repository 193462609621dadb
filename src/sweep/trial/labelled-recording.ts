import { datatypeFor, recorder } from '../../blocks/io/recorder.ts';
import { SigmfWriter } from '../../formats/sigmf/writer.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';

/** The samples of one scan, where the stream says when its pulses come. */
export function scanSpan(
  stream: SamplesDescription,
  scan: number,
): { start: number; count: number } | undefined {
  const { sampleRateHz, delayS, facts } = stream;
  if (!facts.timing) return undefined;
  const scanS = facts.timing.pulsesPerScan * facts.timing.periodS;
  return {
    start: Math.round((delayS + scan * scanS) * sampleRateHz),
    count: Math.round(scanS * sampleRateHz),
  };
}

/** The sink of a SigMF data set. No flowgraph names it. */
export const labelledRecording = defineBlock({
  type: 'labelled-recording',
  summary: 'Writes samples as a SigMF recording, with an annotation for each target in each scan.',
  params: { path: param.path({ description: 'NAME.sigmf-meta.' }) },
  inputs: { in: port.samples(), truth: port.optional(port.records('truth')) },
  outputs: {},
  describe: () => ({}),
  create(context) {
    const stream = context.inputs.in;
    const writer = new SigmfWriter(context.params.path, {
      datatype: datatypeFor(stream, undefined),
      sampleRateHz: stream.sampleRateHz,
      frequencyHz: stream.centerFrequencyHz || undefined,
      delayS: stream.delayS,
      inWatts: !stream.facts.isRelativePower,
    });
    const { take, flush, close } = recorder(writer, context);
    return {
      receive: {
        in: take,
        truth({ index: scan, records }) {
          for (const { target, rangeKm, dopplerHz, radialSpeedKmh } of records) {
            const fields = {
              'skywave:scan': scan,
              'skywave:range_km': rangeKm,
              'skywave:doppler_hz': dopplerHz,
              'skywave:radial_speed_kmh': radialSpeedKmh ?? undefined,
            };
            writer.annotate({ start: 0, ...scanSpan(stream, scan), label: target, comment: 'truth', fields });
          }
        },
      },
      flush,
      close,
    };
  },
});
