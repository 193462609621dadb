import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { createPlayer, describePlayback, PLAYBACK_PARAMS } from './playback.ts';
import { DATATYPES } from './recorder.ts';

export const iqSource = defineBlock({
  type: 'iq-source',
  summary: 'Plays an IQ file of any kind: SigMF, a SigMF archive or collection, WAV, or raw samples.',
  details:
    'Reads a piece at a time. Integers are scaled to ±1. The rate, the frequency and the time come from the file, ' +
    'or from its name where that is as gqrx, SDR# or HDSDR write it. In a WAV file, a channel is a pair of I and Q.',
  params: {
    path: param.path({ description: 'The file to read.' }),
    datatype: param.choice(DATATYPES, {
      description: 'The type of the samples in a raw file. By default its extension says, such as .cs16.',
      optional: true,
    }),
    ...PLAYBACK_PARAMS,
  },
  inputs: {},
  outputs: { out: port.samples() },
  describe: async ({ params, warn }) => ({ out: await describePlayback({ ...params, param: 'path' }, warn) }),
  create: ({ params, outputs, pools, warn }) =>
    createPlayer({ ...params, param: 'path' }, outputs.out, pools.out, warn),
});
