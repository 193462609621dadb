export { receiver } from './receiver.ts';
export { upconverter } from './upconverter.ts';
