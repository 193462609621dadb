import { type GeoPoint, wrap180 } from '../geometry.ts';
import { Axis } from './axis.ts';
import { type Medium, TOP_HEIGHT_KM } from './ionosphere.ts';
import { Lattice, type LatticeAxes } from './lattice.ts';

const evenlySpaced = (first: number, last: number, step: number): number[] =>
  Array.from({ length: Math.round((last - first) / step) + 1 }, (_, i) => first + i * step);

/** One more row lies past each pole and one more column past the date line, so that slopes carry across. */
const WORLD: LatticeAxes = {
  latitudesDeg: new Axis(evenlySpaced(-92, 92, 2)),
  longitudesDeg: new Axis(evenlySpaced(-182, 182, 2)),
  heightsKm: new Axis([
    ...evenlySpaced(60, 139, 1),
    ...evenlySpaced(140, 497.5, 2.5),
    ...evenlySpaced(500, 690, 10),
    ...evenlySpaced(700, TOP_HEIGHT_KM, 50),
  ]),
  // The models have no layer thinner than this.
  rowsPerStep: 10,
};

function worldNode(latDeg: number, lonDeg: number): GeoPoint {
  if (Math.abs(latDeg) === 90) return { latDeg, lonDeg: 0 };
  if (Math.abs(latDeg) < 90) return { latDeg, lonDeg: wrap180(lonDeg) };
  return { latDeg: Math.sign(latDeg) * 180 - latDeg, lonDeg: wrap180(lonDeg + 180) };
}

/** A smooth medium through a model whose own profiles have steps and corners. */
export function worldLattice(densityAt: (point: GeoPoint) => (heightKm: number) => number): Medium {
  return new Lattice(WORLD, (i, j) => {
    const density = densityAt(worldNode(WORLD.latitudesDeg.nodes[i], WORLD.longitudesDeg.nodes[j]));
    return WORLD.heightsKm.nodes.map((heightKm) => density(heightKm));
  });
}
