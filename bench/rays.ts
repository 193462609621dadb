/** Rays a second, each result checked. The 3-D rays use IRI if its files are installed. */
import { cross, max, range } from 'd3-array';
import { loadIonosphere } from 'skywave-radar';
import {
  destinationPoint,
  findModes,
  quasiParabolicLayer,
  type Ray,
  traceFan,
  traceRay,
  type Wave,
} from 'skywave-radar/physics';
import { exactRay } from '../test/support/quasi-parabolic.ts';
import { fastestS, report } from './support.ts';

const RUNS = 5;
const from = { latDeg: -42.28, lonDeg: -63.4 };
const time = new Date('2010-06-15T15:00Z');

const perSecond = (count: number, seconds: number): string => `${Math.round(count / seconds)} rays/s`;

async function quasiParabolic(): Promise<void> {
  const layers = cross([3, 7, 11], [120, 250, 380], (criticalMhz, peakHeightKm) => ({
    criticalMhz,
    peakHeightKm,
    semiThicknessKm: peakHeightKm / 4,
  }));
  const launches = cross(range(2.3, 30, 1.4), range(1, 90, 2), (frequencyMhz, elevationDeg) => ({
    from,
    azimuthDeg: 98,
    frequencyMhz,
    elevationDeg,
  }));
  const cases = cross(layers, launches);
  let rays: Ray[] = [];
  const seconds = await fastestS(RUNS, () => {
    rays = cases.map(([layer, launch]) => traceRay(quasiParabolicLayer(layer), launch));
  });
  const errorsKm = cases.map(([layer, { frequencyMhz, elevationDeg }], i) => {
    const exact = exactRay(layer, frequencyMhz, elevationDeg);
    if (!exact) return rays[i].outcome === 'escaped' ? 0 : Infinity;
    return Math.max(
      Math.abs(rays[i].groundRangeKm - exact.groundRangeKm),
      Math.abs(rays[i].groupPathKm - exact.groupPathKm),
    );
  });
  const worstM = 1000 * (max(errorsKm) ?? Infinity);
  if (!(worstM < 10)) throw new Error(`a quasi-parabolic ray is ${worstM} m off the closed form`);
  report({
    what: `Quasi-parabolic rays, within ${worstM.toPrecision(1)} m`,
    ours: perSecond(cases.length, seconds),
  });
}

/** Each run starts from a new ionosphere, so the time includes evaluating the model along the rays. */
async function threeDimensional(mode?: 'ordinary'): Promise<void> {
  const beams = cross(range(5, 17, mode ? 4 : 1), [53, 98, 143]);
  const elevationsDeg = range(2, 41);
  let name = '';
  const seconds = await fastestS(RUNS, () => {
    const ionosphere = loadIonosphere({ time, rz12: 16 });
    const wave: Omit<Wave, 'frequencyMhz'> = {
      from,
      magnetoionic: mode && { field: ionosphere.field, mode },
    };
    name = ionosphere.provenance.model === 'builtin' ? 'the built-in model' : 'IRI';
    const rays = beams.flatMap(([frequencyMhz, azimuthDeg]) =>
      traceFan(ionosphere, { ...wave, frequencyMhz, azimuthDeg, elevationsDeg }),
    );
    if (!rays.some(({ outcome }) => outcome === 'ground')) throw new Error('no ray came down');
  });
  report({
    what: `3-D rays through ${name}${mode ? ', with the field' : ''}`,
    ours: perSecond(beams.length * elevationsDeg.length, seconds),
  });
}

async function homing(): Promise<void> {
  const ionosphere = loadIonosphere({ time, rz12: 16 });
  const frequenciesMhz = range(4, 14, 0.5);
  const seconds = await fastestS(RUNS, () => {
    for (const frequencyMhz of frequenciesMhz) {
      findModes(ionosphere, { from, to: destinationPoint(from, 98, 1400), frequencyMhz });
    }
  });
  report({
    what: 'All modes of a 1400 km path',
    ours: `${((1000 * seconds) / frequenciesMhz.length).toFixed(0)} ms a frequency`,
  });
}

await quasiParabolic();
await threeDimensional();
await threeDimensional('ordinary');
await homing();
