/** Every built-in block, for `import { blocks } from 'skywave-radar'`. */
export * from './basic/index.ts';
export * from './channel/index.ts';
export * from './detection/index.ts';
export * from './io/index.ts';
export * from './processing/index.ts';
export * from './radio/index.ts';
export * from './rf/index.ts';
export * from './sky-wave/index.ts';
export * from './waveform/index.ts';
