import { checkFileAccess } from '../../confinement.ts';
import { rangeToRoundTripS } from '../../dsp/units.ts';
import { type Annotation, SigmfWriter } from '../../formats/sigmf/writer.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription, StreamFacts } from '../../runtime/streams.ts';
import type { Detection } from '../facts.ts';
import '../radio/facts.ts';
import { DATATYPES, datatypeFor, recorder } from './recorder.ts';

/** From the start of the scan's first echo to the end of its last, and over the band of the waveform. */
function annotationOf(detection: Detection, stream: SamplesDescription, facts: StreamFacts): Annotation {
  const { block, scan, rangeKm, dopplerHz, radialSpeedKmh, snrDb } = detection;
  const { timing, waveform, carrierHz } = facts;
  const { sampleRateHz, centerFrequencyHz, type } = stream;
  const { periodS = 0, pulsesPerScan = 0 } = timing ?? {};
  const startS = stream.delayS + scan * pulsesPerScan * periodS + rangeToRoundTripS(rangeKm);
  const durationS = (pulsesPerScan - 1) * periodS + (waveform?.durationS ?? periodS);
  // In complex samples with no centre frequency, the carrier is at 0 Hz.
  const isBaseband = type === 'complex' && centerFrequencyHz === 0;
  const echoHz = (isBaseband ? 0 : (carrierHz ?? centerFrequencyHz)) + dopplerHz;
  const halfBandHz = (waveform?.bandwidthHz ?? 0) / 2;
  return {
    start: Math.round(startS * sampleRateHz),
    count: Math.ceil(durationS * sampleRateHz),
    lowerHz: echoHz - halfBandHz,
    upperHz: echoHz + halfBandHz,
    label: `${rangeKm.toFixed(0)} km, ${dopplerHz.toFixed(2)} Hz`,
    fields: {
      'skywave:detector': block,
      'skywave:scan': scan,
      'skywave:range_km': rangeKm,
      'skywave:doppler_hz': dopplerHz,
      'skywave:radial_speed_kmh': radialSpeedKmh ?? undefined,
      'skywave:snr_db': snrDb,
    },
  };
}

export const sigmfSink = defineBlock({
  type: 'sigmf-sink',
  summary: 'Writes samples as a SigMF recording, with any detections as annotations.',
  details:
    'Time and gap tags become captures. An older recording is replaced only when the run has succeeded. A run ' +
    'that fails or is stopped leaves what it had, marked as cut short: as NAME if that was free, and otherwise ' +
    'as NAME.partial-1, -2 and so on. Counts samples, annotations and, for integers, clipped.',
  params: {
    path: param.path({
      description: 'NAME or NAME.sigmf-meta for a pair of files, or NAME.sigmf for an archive.',
    }),
    datatype: param.choice(DATATYPES, {
      description: 'The type to write. By default float32. Integers hold ±1, and saturate.',
      optional: true,
    }),
    description: param.text({ description: 'Written as core:description.', optional: true }),
    author: param.text({ description: 'Written as core:author.', optional: true }),
    hardware: param.text({
      description: 'Written as core:hw. By default the name of the radio that the samples came from.',
      optional: true,
    }),
    hash: param.boolean({ description: 'Whether to write core:sha512.', default: true }),
  },
  inputs: { in: port.samples(), detections: port.optional(port.records('detections')) },
  outputs: {},
  describe({ params, inputs, warn }) {
    checkFileAccess(params.path, 'write');
    datatypeFor(inputs.in, params.datatype);
    const foreign = params.path.match(/\.(sigmf\.(gz|xz|zip)|sigmf-collection|wav)$/i);
    if (foreign) {
      throw new Refusal(`it does not write ${foreign[0]} files`, {
        param: 'path',
        suggestion: 'End the path in .sigmf-meta or .sigmf. An "iq-sink" writes WAV.',
      });
    }
    if (inputs.detections && !(inputs.detections.facts.timing ?? inputs.in.facts.timing)) {
      throw new Refusal('neither input says when the pulses come, so detections cannot be placed', {
        suggestion: 'Connect the samples from which the detections were made.',
      });
    }
    if (inputs.in.sampleRateHz < 1)
      warn('SigMF before 1.2.6 has no rates below 1 S/s, so some programs will refuse it');
    return {};
  },
  create(context) {
    const { params, inputs, count } = context;
    const { sampleRateHz, centerFrequencyHz, delayS, facts } = inputs.in;
    const writer = new SigmfWriter(params.path, {
      ...params,
      hardware: params.hardware ?? (facts.radio?.hardware || undefined),
      datatype: datatypeFor(inputs.in, params.datatype),
      sampleRateHz,
      frequencyHz: centerFrequencyHz || undefined,
      delayS,
      inWatts: !facts.isRelativePower,
    });
    const { take, flush, close } = recorder(writer, context);
    const radar = { ...facts, ...inputs.detections?.facts };
    return {
      receive: {
        in: take,
        detections({ records, index: scan }) {
          for (const record of records)
            writer.annotate(annotationOf({ ...record, scan: record.scan ?? scan }, inputs.in, radar));
          count('annotations', records.length);
        },
      },
      flush,
      close,
    };
  },
});
