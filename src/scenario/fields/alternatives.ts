/** Ways of giving the same thing, by section. A section takes fields from only one way of each list. */
const ALTERNATIVES: Readonly<Record<string, readonly (readonly (readonly string[])[])[]>> = {
  ionosphere: [[['foF2Mhz', 'hmF2Km', 'ionosonde'], ['profile'], ['grid']]],
  sea: [
    [['state'], ['windSpeedMPerS']],
    [['scattering'], ['sigma0Db']],
  ],
  ships: [
    [['type'], ['rcsDbsm'], ['rcsFile']],
    [['type'], ['rcsConvention']],
    [
      ['groundRangeKm', 'bearingDeg'],
      ['latDeg', 'lonDeg'],
      ['track', 'mmsi'],
    ],
    [['speedKmh'], ['radialSpeedKmh'], ['track']],
    [['headingDeg'], ['track']],
  ],
};

/** The settings of the other windows, which do not apply to this one. */
export function foreignToWindow(window: unknown): ('kaiserBeta' | 'windowSidelobeDb')[] {
  if (window === 'kaiser') return ['windowSidelobeDb'];
  return window === 'chebyshev' || window === 'taylor' ? ['kaiserBeta'] : ['kaiserBeta', 'windowSidelobeDb'];
}

/** The fields of a section that cannot stand beside this one. */
export function rivalsOf(section: string, field: string): string[] {
  return (ALTERNATIVES[section] ?? [])
    .filter((ways) => ways.flat().includes(field))
    .flatMap((ways) => ways.filter((way) => !way.includes(field)).flat());
}
