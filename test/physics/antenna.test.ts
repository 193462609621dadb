import { expect, it } from 'vitest';
import { azimuthPatternDb, gainAtElevationDb, twoWayBeamwidthDeg } from '../../src/physics/antenna.ts';
import { backscatterSeen, polarisationLossDb } from '../../src/physics/polarisation.ts';

const BEAM = { gainDb: 20, shape: 'gaussian', sidelobeDb: -40, azimuthDeg: 359, azimuthBeamwidthDeg: 4 };

it.each(['gaussian', 'uniform-aperture'])(
  'a %s beam is 3 dB down at its edges, across north too',
  (shape) => {
    expect(azimuthPatternDb({ ...BEAM, shape }, 1)).toBeCloseTo(-3.0103, 3);
    expect(azimuthPatternDb({ ...BEAM, shape }, 359)).toBe(0);
    expect(azimuthPatternDb({ ...BEAM, shape }, 179)).toBe(-40);
  },
);

it('gives a uniform aperture its −13.3 dB sidelobe', () => {
  expect(azimuthPatternDb({ ...BEAM, shape: 'uniform-aperture' }, 359 + 4 * 1.6145)).toBeCloseTo(-13.26, 1);
});

it('adds the elevation beam and the measured pattern', () => {
  const elevationBeam = { elevationDeg: 10, beamwidthDeg: 10 };
  const elevationPattern = { elevationsDeg: [0, 10], gainsDb: [-12, 0] };
  expect(gainAtElevationDb(BEAM, 60)).toBe(20);
  expect(gainAtElevationDb({ ...BEAM, elevationBeam, elevationPattern }, 5)).toBeCloseTo(20 - 3.0103 - 6, 3);
});

it('sums the two-way pattern as the closed forms do', () => {
  expect(twoWayBeamwidthDeg(BEAM, BEAM)).toBeCloseTo(4 * Math.sqrt(Math.PI / (8 * Math.LN2)), 3);
  const sector = { ...BEAM, shape: 'sector', sidelobeDb: -100 };
  expect(twoWayBeamwidthDeg({ ...sector, azimuthBeamwidthDeg: 10 }, sector)).toBeCloseTo(4, 3);
});

it('loses what a mean over Faraday rotations loses', () => {
  const turns = Array.from({ length: 360 }, (_, deg) => Math.cos((deg * Math.PI) / 180) ** 4);
  const mean = turns.reduce((a, b) => a + b) / turns.length;
  expect(polarisationLossDb({ sent: 'horizontal', faradayRotation: true })).toBeCloseTo(
    -10 * Math.log10(mean),
    9,
  );
  const mast = { vertical: 100, horizontal: 1 };
  expect(backscatterSeen({ sent: 'horizontal', faradayRotation: true }, mast)).toBe(101);
  expect(backscatterSeen({ sent: 'horizontal', faradayRotation: false }, mast)).toBe(1);
  expect(polarisationLossDb({ sent: 'vertical', faradayRotation: false })).toBe(0);
  expect(polarisationLossDb({ sent: 'circular', faradayRotation: false })).toBeCloseTo(6.02, 2);
});
