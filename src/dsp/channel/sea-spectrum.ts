import type { SpectralLine } from './gaussian-line.ts';

export interface SeaSpectrum {
  readonly braggHz: number;
  /** The standard deviation of each Bragg line. */
  readonly spreadHz: number;
  /** The power of the approaching line over that of the receding one. */
  readonly braggRatio: number;
  /** The Doppler of the surface current, which moves the whole spectrum. */
  readonly currentHz: number;
  /** The power of the second-order continuum over that of both lines. */
  readonly continuumRatio: number;
}

/**
 * The continuum that goes with one Bragg line, in units of its frequency: the sideband of long waves on each
 * side, the outer one near the peak at √2, and a broad floor. It is a likeness, not Barrick's integral.
 */
const CONTINUUM = [
  { centre: 0.65, spread: 0.13, share: 0.3 },
  { centre: 1.4, spread: 0.16, share: 0.5 },
  { centre: 1, spread: 0.7, share: 0.2 },
];

/** The Doppler spectrum of the sea, with a total power of 1. */
export function seaLines(sea: SeaSpectrum): SpectralLine[] {
  const total = (1 + sea.braggRatio) * (1 + sea.continuumRatio);
  const side = (braggHz: number, power: number): SpectralLine[] => [
    { frequencyHz: sea.currentHz + braggHz, spreadHz: sea.spreadHz, power },
    ...CONTINUUM.map(({ centre, spread, share }) => ({
      frequencyHz: sea.currentHz + centre * braggHz,
      spreadHz: Math.hypot(spread * braggHz, sea.spreadHz),
      power: power * share * sea.continuumRatio,
    })),
  ];
  return [...side(sea.braggHz, sea.braggRatio / total), ...side(-sea.braggHz, 1 / total)].filter(
    ({ power }) => power > 0,
  );
}
