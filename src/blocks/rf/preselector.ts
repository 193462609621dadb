import { defineTunedFilter } from './tuned-filter.ts';

export const preselector = defineTunedFilter({
  type: 'preselector',
  summary: 'The band-pass filter at the input of a receiver, which keeps the image frequency from the mixer.',
  order: 3,
  bandwidthHz: (centerHz) => centerHz / 20,
  bandwidthRule: 'a twentieth of the carrier',
});
