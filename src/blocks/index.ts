import './facts.ts';
import type { BlockDefinition } from '../runtime/block.ts';
import * as basic from './basic/index.ts';
import * as channel from './channel/index.ts';
import * as detection from './detection/index.ts';
import * as io from './io/index.ts';
import * as processing from './processing/index.ts';
import * as radio from './radio/index.ts';
import * as rf from './rf/index.ts';
import * as skyWave from './sky-wave/index.ts';
import * as waveform from './waveform/index.ts';

/** The built-in blocks, as the reference lists them: by family, in the order of a radar's chain. */
export const BLOCK_FAMILIES: Readonly<Record<string, readonly BlockDefinition[]>> = Object.fromEntries(
  Object.entries({ waveform, rf, channel, 'sky-wave': skyWave, radio, processing, detection, io, basic }).map(
    ([family, members]) => [family, Object.values(members) as unknown as BlockDefinition[]],
  ),
);

export const BUILT_IN_BLOCKS: readonly BlockDefinition[] = Object.values(BLOCK_FAMILIES).flat();
