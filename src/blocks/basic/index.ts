export { resampler } from './resampler.ts';
