/** The short cuts of the link budget against homing and the traced MUF, on random paths of the built-in ionosphere. */
import { least, quantile, range } from 'd3-array';
import seedrandom from 'seedrandom';
import { formatTable } from '../src/cli/table.ts';
import { powerRatioToDb } from '../src/dsp/units.ts';
import { skyOf } from '../src/physics/link/sky.ts';
import { findModes } from '../src/physics/rays/modes.ts';
import { maximumUsableFrequencyMhz } from '../src/physics/rays/reach.ts';
import { loadScenario } from '../src/scenario/load.ts';

const PATHS = 200;
/** A mode whose tube spreads faster is at least 10 dB under a low ray, each way. */
const STEEPEST_KM_PER_DEG = 2000;
const SAME_MODE_DEG = 0.3;

const random = seedrandom('link');
const between = (low: number, high: number): number => low + (high - low) * random();

const errors = { 'Elevation (°)': [], 'Group path (km)': [], 'Ray tube (dB)': [], 'MUF (%)': [] } as Record<
  string,
  number[]
>;
let missed = 0;
for (const _ of range(PATHS)) {
  const time = new Date(Date.UTC(2010, 0, 1, between(0, 8760))).toISOString();
  const set = {
    site: { latDeg: between(-65, 65), lonDeg: between(-180, 180) },
    time,
    model: 'builtin',
    rz12: between(5, 150),
  };
  const scenario = loadScenario('ship', { set });
  const sky = skyOf(scenario);
  const [radial, rangeKm] = [sky.along(between(0, 360)), between(800, 3000)];
  const path = { from: scenario.site, to: radial.pointAt(rangeKm) };
  const mufMhz = maximumUsableFrequencyMhz(sky.ionosphere, path) ?? Number.NaN;
  errors['MUF (%)'].push(Math.abs((radial.muf(rangeKm)?.frequencyHz ?? 0) / 1e4 / mufMhz - 100));
  const frequencyMhz = between(0.5, 0.98) * mufMhz;
  const modes = radial.traced(1e6 * frequencyMhz)(rangeKm);
  for (const homed of findModes(sky.ionosphere, { ...path, frequencyMhz })) {
    if (Math.abs(homed.rangeSlopeKmPerDeg) > STEEPEST_KM_PER_DEG) continue;
    const offDeg = ({ elevationDeg }: { elevationDeg: number }): number =>
      Math.abs(elevationDeg - homed.elevationDeg);
    const mode = least(modes, offDeg);
    if (!mode || offDeg(mode) > SAME_MODE_DEG) {
      missed++;
      continue;
    }
    errors['Elevation (°)'].push(offDeg(mode));
    errors['Group path (km)'].push(Math.abs(mode.groupPathKm - homed.groupPathKm));
    errors['Ray tube (dB)'].push(
      Math.abs(powerRatioToDb(Math.abs(mode.rangeSlopeKmPerDeg / homed.rangeSlopeKmPerDeg))),
    );
  }
}

const rows = Object.entries(errors).map(([name, values]) => [
  name,
  ...[0.5, 0.95, 1].map((share) => quantile(values, share)?.toFixed(3) ?? '-'),
]);
console.log(formatTable(['Difference', 'Median', '95%', 'Largest'], rows));
console.log(`The fan found ${errors['Elevation (°)'].length} of the homed modes, and missed ${missed}.`);
