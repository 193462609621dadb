import type { Axis } from '../../dsp/axis.ts';
import { rangeToRoundTripS } from '../../dsp/units.ts';
import { NpyWriter } from '../../formats/npy-writer.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { DataBuffer, MatrixDescription, SamplesDescription } from '../../runtime/streams.ts';
import type { Truth } from '../facts.ts';
import { AXIS_LISTS, formatSideFile, SIDE_FILE_VERSION, type SideFile, sideFilePath } from './side-file.ts';

type Stream = SamplesDescription | MatrixDescription;

/** A longer replica would make the side file slow to read. */
const MOST_PULSE_SAMPLES = 1 << 16;

function savedAxis(axis: Axis): SideFile['rows'] {
  const { name, unit, start, step, count, periodCells } = axis;
  const lists = AXIS_LISTS.map((list) => [list, axis[list] && [...axis[list]]]);
  return { name, unit, start, step, count, periodCells, ...Object.fromEntries(lists) };
}

/** With the replica at the stream's own rate, wherever a matched filter may still follow. */
function savedWaveform(stream: Stream): SideFile['waveform'] {
  if (!stream.facts.waveform) return undefined;
  const { name, bandwidthHz, durationS } = stream.facts.waveform;
  const sampleRateHz =
    stream.kind === 'samples' ? stream.sampleRateHz : 1 / rangeToRoundTripS(stream.columns.step);
  const isMap = stream.kind === 'matrix' && stream.layout === 'map';
  if (isMap || durationS * sampleRateHz > MOST_PULSE_SAMPLES) return { name, bandwidthHz, durationS };
  const pulses = stream.facts.waveform.render(sampleRateHz).map((pulse) => [...pulse]);
  return { name, bandwidthHz, durationS, sampleRateHz, pulses };
}

function sideFileOf(stream: Stream): SideFile {
  const { carrierHz, timing, cellStatistics, isRelativePower, compressedBy, pulseWeights } = stream.facts;
  const geometry =
    stream.kind === 'matrix'
      ? { layout: stream.layout, rows: savedAxis(stream.rows), columns: savedAxis(stream.columns) }
      : {
          layout: stream.kind,
          sampleRateHz: stream.sampleRateHz,
          centerFrequencyHz: stream.centerFrequencyHz,
          delayS: stream.delayS,
          envelopeRateHz: stream.facts.envelopeRateHz,
          isPower: stream.facts.isPower,
          correlation: stream.correlation && [...stream.correlation],
        };
  return {
    version: SIDE_FILE_VERSION,
    ...geometry,
    inWatts: !isRelativePower,
    carrierHz,
    timing: timing && { periodS: timing.periodS, pulsesPerScan: timing.pulsesPerScan },
    compressedBy,
    pulseWeights: pulseWeights && [...pulseWeights],
    cellStatistics: cellStatistics as SideFile['cellStatistics'],
    waveform: savedWaveform(stream),
  };
}

export const npySink = defineBlock({
  type: 'npy-sink',
  summary: 'Writes samples, dwells or maps as a NumPy array, with their axes and any truth in a side file.',
  details:
    'The array is float32 or complex64, of shape (samples,) or (scans, rows, columns). The side file is the ' +
    'same path with .json added. Both replace older files, and only when the whole run has succeeded.',
  params: { path: param.path({ description: 'The .npy file to write.' }) },
  inputs: { in: port.any(), truth: port.optional(port.records('truth')) },
  outputs: {},
  describe({ params, inputs }) {
    if (inputs.in.kind === 'records') {
      throw new Refusal(`${inputs.in.type} records cannot be saved as an array`, {
        suggestion: 'Connect samples, dwells or maps to "in". Truth goes to the "truth" input.',
      });
    }
    if (!/\.npy$/i.test(params.path)) {
      throw new Refusal('the path must end in .npy', {
        param: 'path',
        suggestion: `Write ${params.path}.npy.`,
      });
    }
    return {};
  },
  create({ params: { path }, inputs, count, files }) {
    const stream = inputs.in as Stream;
    const writer = new NpyWriter(path, stream.type === 'complex', files);
    const scans: number[] = [];
    const tags: NonNullable<SideFile['tags']>[number][] = [];
    const labels: Truth[] = [];
    let samples = 0;
    return {
      receive: {
        in(buffer) {
          const { index, length, data, tags: marks } = buffer as DataBuffer;
          writer.append(data);
          samples += length;
          if (stream.kind === 'matrix') scans.push(index);
          else tags.push(...marks.filter((tag) => tag.type === 'time' || tag.type === 'gap'));
        },
        truth({ records }) {
          for (const { target, scan, rangeKm, dopplerHz, radialSpeedKmh } of records) {
            labels.push({ target, scan, rangeKm, dopplerHz, radialSpeedKmh });
          }
        },
      },
      flush() {
        const isMatrix = stream.kind === 'matrix';
        const saved = new Set(scans);
        const truth = inputs.truth && labels.filter(({ scan }) => !isMatrix || saved.has(scan));
        const sideFile = { ...sideFileOf(stream), ...(isMatrix ? { scans } : { tags }), truth };
        writer.finish(isMatrix ? [scans.length, stream.rows.count, stream.columns.count] : [samples]);
        files.write({ [sideFilePath(path)]: formatSideFile(sideFile) });
        count(isMatrix ? 'scans' : 'samples', isMatrix ? scans.length : samples);
      },
      close: () => writer.close(),
    };
  },
});
