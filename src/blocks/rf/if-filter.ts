import { defineTunedFilter } from './tuned-filter.ts';

export const ifFilter = defineTunedFilter({
  type: 'if-filter',
  summary: 'The band-pass filter after a mixer, which keeps the intermediate frequency.',
  order: 4,
  bandwidthHz: (centerHz, { facts }) => (facts.waveform ? 5 * facts.waveform.bandwidthHz : centerHz / 10),
  bandwidthRule: 'five times the bandwidth of the waveform, or with no waveform a tenth of the IF',
});
