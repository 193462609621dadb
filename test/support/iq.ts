import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocks, runBlock } from '../../src/index.ts';
import { scratchFolder } from './cli.ts';

export function saved(name, bytes, folder = scratchFolder()) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

export async function play(path, params = {}) {
  const { outputs, warnings } = await runBlock(blocks.iqSource, { params: { path, ...params } });
  return { ...outputs.out, values: [...outputs.out.data], warnings };
}

/** Runs a sink on complex samples at 1 kS/s. */
export const record = (block, params, data, { tags = [], pieces = undefined, ...stream } = {}) =>
  runBlock(block, {
    params,
    pieces,
    inputs: { in: { description: { type: 'complex', sampleRateHz: 1000, ...stream }, data, tags } },
  });

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

export const chunk = (id, body, size = body.length) =>
  Buffer.concat([Buffer.from(id), bytesOf(Uint32Array.of(size)), body, Buffer.alloc(body.length % 2)]);

export const riff = (chunks, magic = 'RIFF') => chunk(magic, Buffer.concat([Buffer.from('WAVE'), ...chunks]));

/** Two channels of 16 bits at 8 kHz, unless told otherwise. */
export const fmt = ({ tag = 1, channels = 2, bits = 16 } = {}) =>
  chunk('fmt ', bytesOf(Uint16Array.of(tag, channels, 8000, 0, 0, 0, (channels * bits) / 8, bits)));
