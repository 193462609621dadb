import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { createPlayer, describePlayback, PLAYBACK_PARAMS } from './playback.ts';

export const sigmfSource = defineBlock({
  type: 'sigmf-source',
  summary: 'Plays a SigMF recording.',
  details:
    'Reads every SigMF datatype, a piece at a time. Integers are scaled to ±1. Samples that core:global_index ' +
    'shows to be lost become zeros with a gap tag, so that range does not shift. Warns if the data do not match ' +
    'core:sha512.',
  params: {
    file: param.path({
      description:
        'The .sigmf-meta file, the .sigmf-data file, their name with no extension, an archive or a collection.',
    }),
    ...PLAYBACK_PARAMS,
  },
  inputs: {},
  outputs: { out: port.samples() },
  describe: async ({ params, warn }) => ({
    out: await describePlayback({ ...params, path: params.file, param: 'file' }, warn),
  }),
  create: ({ params, outputs, pools, warn }) =>
    createPlayer({ ...params, path: params.file, param: 'file' }, outputs.out, pools.out, warn),
});
