/** What the ionosphere's turning of the plane of polarisation costs a monostatic radar. */
import { powerRatioToDb } from '../dsp/units.ts';
import type { Backscatter } from './cross-section.ts';

export const POLARISATIONS = ['vertical', 'horizontal', 'circular'] as const;

export interface Polarisation {
  readonly sent: (typeof POLARISATIONS)[number];
  /** Off, the wave arrives as it was sent, as the published model has it. */
  readonly faradayRotation: boolean;
}

const isMixed = ({ sent, faradayRotation }: Polarisation): boolean => faradayRotation || sent === 'circular';

/** The backscatter that the wave meets. Where it holds both polarisations, their echoes add in power. */
export function backscatterSeen(polarisation: Polarisation, { vertical, horizontal }: Backscatter): number {
  if (isMixed(polarisation)) return vertical + horizontal;
  return polarisation.sent === 'vertical' ? vertical : horizontal;
}

/**
 * Two-way. A linear wave turns by the same unknown Ω out and back, so it returns cos⁴Ω of one polarisation's
 * echo and sin⁴Ω of the other's: 3/8 on average. A circular wave returns a steady 1/4.
 */
export function polarisationLossDb(polarisation: Polarisation): number {
  if (!isMixed(polarisation)) return 0;
  return powerRatioToDb(polarisation.sent === 'circular' ? 4 : 8 / 3);
}
