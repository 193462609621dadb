import { sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { pooledStretches, seaStretchesOf } from '../../../src/physics/link/look-echoes.ts';
import { clutterPowerW, seaClutterOf, spanOf } from '../../../src/physics/link/sea-clutter.ts';
import { skyOf } from '../../../src/physics/link/sky.ts';
import { loadScenario } from '../../../src/scenario/load.ts';

describe('pooledStretches', () => {
  const scenario = loadScenario('ship', { set: { model: 'builtin' } });
  const sky = skyOf(scenario);
  const depthKm = (stretches) =>
    sum(
      stretches.map(({ patches }) => spanOf(patches)),
      (span) => span.toRangeKm - span.fromRangeKm,
    );

  it.each([
    ['still', { E: 0, F: 0 }],
    ['moving apart', { E: -5, F: 20 }],
  ])('keeps every patch once, near its own Doppler, in less depth, with layers %s', (_, motion) => {
    const apart = seaStretchesOf(scenario, sky, motion);
    const pooled = pooledStretches(apart, scenario);
    const [before, after] = [apart, pooled].map((stretches) => stretches.flatMap(({ patches }) => patches));
    expect(after).toHaveLength(before.length);
    expect(new Set([...before, ...after]).size).toBe(before.length);
    const errorsHz = pooled.flatMap(({ patches, spectrum }) =>
      patches.map(
        (patch) =>
          Math.abs(patch.spectrum.braggHz - spectrum.braggHz) +
          Math.abs(patch.spectrum.currentHz - spectrum.currentHz),
      ),
    );
    expect(Math.max(...errorsHz)).toBeLessThanOrEqual(scenario.sea.braggSpreadHz);
    expect(depthKm(pooled)).toBeLessThan(depthKm(apart));
  });
});

describe('seaClutterOf', () => {
  it.each([
    [6e6, 700],
    [6e6, 1420],
    [9e6, 1250],
  ])(
    'finds in a range cell at %d Hz and %d km all that it finds there among every range',
    (frequencyHz, km) => {
      const disturbance = { amplitudePercent: 10, wavelengthKm: 300, periodS: 1200, towardDeg: 90 };
      const scenario = loadScenario('chubut', { set: { model: 'builtin', frequencyHz, disturbance } });
      const sky = skyOf(scenario);
      const cell = { fromRangeKm: km, toRangeKm: km + 15 };
      const heard = (strips) =>
        Object.fromEntries(
          strips.map((strip) => [strip.name, clutterPowerW(strip, cell)]).filter(([, watts]) => watts > 0),
        );
      const near = heard(seaClutterOf(scenario, sky, cell));
      expect(Object.keys(near).length).toBeGreaterThan(1);
      expect(near).toEqual(heard(seaClutterOf(scenario, sky, { ...cell, fromRangeKm: 0 })));
    },
  );
});
