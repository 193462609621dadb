/**
 * The accuracy of 3-D rays over random places, times and frequencies. It uses IRI if its files are installed.
 * Usage: npx tsx validation/rays.ts
 */
import { quantile, range } from 'd3-array';
import { randomLcg, randomUniform } from 'd3-random';
import { formatTable } from '../src/cli/table.ts';
import { DataFolder } from '../src/formats/data-folder.ts';
import { loadIonosphere } from '../src/formats/load-ionosphere.ts';
import { EARTH_RADIUS_KM, scale, unitVectorTo } from '../src/physics/geometry.ts';
import {
  greatCircleDistanceKm,
  type Ionosphere,
  type LandedRay,
  type Launch,
  traceRay,
  type Wave,
} from '../src/physics/index.ts';

const CASES = 1500;
const uniform = randomUniform.source(randomLcg(0.1));
const data = new DataFolder();
const errors = new Map<string, number[]>();

function note(what: string, error: number): void {
  errors.set(what, [...(errors.get(what) ?? []), Math.abs(error)]);
}

const isDucted = ({ path }: LandedRay): boolean =>
  path.filter(({ heightKm }, i) => heightKm > path[i - 1]?.heightKm && heightKm >= path[i + 1]?.heightKm)
    .length > 1;

function reversedMissM(ionosphere: Ionosphere, launch: Wave & Launch): number {
  const ray = traceRay(ionosphere, launch);
  if (ray.outcome !== 'ground') return Infinity;
  const back = {
    from: ray.end,
    azimuthDeg: ray.arrivalAzimuthDeg - 180,
    elevationDeg: ray.arrivalElevationDeg,
  };
  return 1000 * greatCircleDistanceKm(traceRay(ionosphere, { ...launch, ...back }).end, launch.from);
}

for (const i of range(CASES)) {
  const ionosphere = loadIonosphere({ time: new Date(uniform(Date.UTC(1990), Date.UTC(2019))()), data });
  if (i === 0) console.log(`Model: ${ionosphere.provenance.model}\n`);
  const from = { latDeg: uniform(-90, 90)(), lonDeg: uniform(-180, 180)() };
  const heightKm = uniform(80, 500)();
  const squared = ionosphere.medium.sample(
    ...scale(unitVectorTo(from), EARTH_RADIUS_KM + heightKm),
    new Float64Array(3),
  );
  note(
    'Interpolant against the model, kHz',
    1000 * (Math.sqrt(Math.max(0, squared)) - ionosphere.profileAt(from)(heightKm)),
  );

  const mode = ([undefined, 'ordinary', 'extraordinary'] as const)[i % 3];
  const wave = { frequencyMhz: uniform(3, 15)(), magnetoionic: mode && { field: ionosphere.field, mode } };
  const launch = { ...wave, from, azimuthDeg: uniform(0, 360)(), elevationDeg: uniform(2, 45)() };
  const ray = traceRay(ionosphere, { ...launch, keepPath: true });
  if (ray.outcome !== 'ground') continue;
  const missM = reversedMissM(ionosphere, launch);
  if (missM > 100) {
    note(
      'Reversed ray over 100 m, at 1e-8 km a step, m',
      reversedMissM(ionosphere, { ...launch, toleranceKm: 1e-8 }),
    );
  }
  if (isDucted(ray)) {
    note('Reversed ray, ducted, m', missM);
    continue;
  }
  note('Reversed ray, m', missM);
  note(
    'Landing against a far tighter trace, m',
    1000 * greatCircleDistanceKm(traceRay(ionosphere, { ...launch, toleranceKm: 1e-8 }).end, ray.end),
  );
}

const rows = [...errors].map(([what, values]) => [
  what,
  String(values.length),
  ...[0.5, 0.95, 0.99, 1].map((share) => (quantile(values, share) ?? 0).toFixed(2)),
]);
console.log(formatTable(['Error', 'Cases', 'Median', '95 %', '99 %', 'Worst'], rows));
