import { checkFileAccess } from '../../confinement.ts';
import { factsInName } from '../../formats/iq/file-names.ts';
import { PlainWriter } from '../../formats/iq/writer.ts';
import { sampleType } from '../../formats/sample-types.ts';
import { milliseconds } from '../../quantities.ts';
import { defineBlock, Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { DATATYPES, datatypeFor, recorder } from './recorder.ts';

const PARAMS = {
  path: param.path({
    description: 'The file to write: .wav, or raw samples such as .cf32, .cs16, .cs8 or .cu8.',
  }),
  datatype: param.choice(DATATYPES, {
    description:
      'The type to write. By default what the extension says, or else float32. Integers hold ±1, and saturate.',
    optional: true,
  }),
};

const USE_SIGMF = { suggestion: 'A "sigmf-sink" keeps it.' };
const isWavPath = (path: string): boolean => /\.(wav|rf64)$/i.test(path);

function chooseDatatype(
  { path, datatype: given }: ParamValues<typeof PARAMS>,
  stream: SamplesDescription,
): string {
  if (/\.(sigmf(-\w+)?|gz|xz|zip|tar)$/i.test(path)) {
    throw new Refusal('it writes only WAV and raw files', {
      param: 'path',
      suggestion: 'A "sigmf-sink" writes SigMF.',
    });
  }
  const named = isWavPath(path) ? undefined : factsInName(path).datatype;
  if (named && (named[0] !== stream.type[0] || (given && sampleType(given).name !== named))) {
    throw new Refusal(
      `the file's name says ${named}, but it would hold ${given ?? `${stream.type} samples`}`,
      {
        param: 'path',
        suggestion: 'Change its extension. Any type may go in a .raw file.',
      },
    );
  }
  const datatype = datatypeFor(stream, given ?? named);
  if (!isWavPath(path) || /^.(u8|[if]\d\d_le)$/.test(datatype)) return datatype;
  throw new Refusal(`a WAV file cannot hold ${datatype}`, {
    param: 'datatype',
    suggestion: 'Choose unsigned 8 bits, or a little-endian signed or float type, such as cs16.',
  });
}

/** WAV has whole numbers of 32 bits for both. */
function wavTuning(stream: SamplesDescription, warn?: Warn): { sampleRateHz: number; frequencyHz: number } {
  const [sampleRateHz, frequencyHz] = [stream.sampleRateHz, stream.centerFrequencyHz].map((hz) =>
    hz >= 0 && Math.round(hz) < 2 ** 32 ? Math.round(hz) : 0,
  );
  if (sampleRateHz === 0)
    throw new Refusal(`a WAV file cannot state a rate of ${stream.sampleRateHz} S/s`, USE_SIGMF);
  if (Math.abs(sampleRateHz - stream.sampleRateHz) > 1e-6) {
    warn?.(`the rate of ${stream.sampleRateHz} S/s is written as ${sampleRateHz}`, USE_SIGMF);
  }
  if (Math.abs(frequencyHz - stream.centerFrequencyHz) > 1e-6) {
    warn?.(`the frequency of ${stream.centerFrequencyHz} Hz is written as ${frequencyHz}`, USE_SIGMF);
  }
  return { sampleRateHz, frequencyHz };
}

export const iqSink = defineBlock({
  type: 'iq-sink',
  summary: 'Writes samples as a WAV file, or raw.',
  details:
    'A WAV file has its centre frequency and start time in an auxi chunk, and becomes RF64 past 4 GB. Until the ' +
    'run has succeeded the file is NAME.partial-1.EXT, which is what a run that fails or is stopped leaves. Counts ' +
    'samples and, for integers, clipped.',
  params: PARAMS,
  inputs: { in: port.samples() },
  outputs: {},
  describe({ params, inputs, warn }) {
    checkFileAccess(params.path, 'write');
    chooseDatatype(params, inputs.in);
    if (isWavPath(params.path)) wavTuning(inputs.in, warn);
    const { delayS, sampleRateHz, facts } = inputs.in;
    if (facts.timing && delayS * sampleRateHz >= 0.5) {
      warn(`the file cannot say that the first pulse starts ${milliseconds(delayS)} after its first sample`, {
        suggestion: 'When you play it, give "known-waveform" that as startS. A "sigmf-sink" keeps it.',
      });
    }
    return {};
  },
  create(context) {
    const { params, inputs } = context;
    const wav = isWavPath(params.path) ? wavTuning(inputs.in) : undefined;
    const writer = new PlainWriter(params.path, chooseDatatype(params, inputs.in), wav);
    const { take, flush, close } = recorder(writer, context);
    return { work: ({ in: buffer }) => take(buffer), flush, close };
  },
});
