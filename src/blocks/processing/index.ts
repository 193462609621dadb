export { dopplerFft } from './doppler-fft.ts';
export { dwellFramer } from './dwell-framer.ts';
export { matchedFilter } from './matched-filter.ts';
export { window } from './window.ts';
