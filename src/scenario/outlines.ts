/** Tiles as shapes on the Earth. */
import { range } from 'd3-array';
import { geoEquirectangular, geoStream } from 'd3-geo';
import { destinationPoint, type GeoPoint, toDegrees } from '../physics/geometry.ts';
import type { Tile } from '../physics/link/tiles.ts';

type Position = [lonDeg: number, latDeg: number];

export type Geometry =
  | { readonly type: 'Polygon'; readonly coordinates: Position[][] }
  | { readonly type: 'MultiPolygon'; readonly coordinates: Position[][][] };

const ARC_STEP_DEG = 1.5;
const SIDE_STEP_KM = 125;

const stepsFrom = (from: number, to: number, size: number): number[] => {
  const count = Math.ceil(Math.abs(to - from) / size);
  return range(count).map((index) => from + ((to - from) * index) / count);
};

/** Clockwise, and closed. */
export function outlineOf(site: GeoPoint, { azimuthDeg, widthDeg, nearKm, farKm }: Tile): GeoPoint[] {
  const [leftDeg, rightDeg] = [azimuthDeg - widthDeg / 2, azimuthDeg + widthDeg / 2];
  const ring = [
    ...stepsFrom(nearKm, farKm, SIDE_STEP_KM).map((km) => destinationPoint(site, leftDeg, km)),
    ...stepsFrom(leftDeg, rightDeg, ARC_STEP_DEG).map((deg) => destinationPoint(site, deg, farKm)),
    ...stepsFrom(farKm, nearKm, SIDE_STEP_KM).map((km) => destinationPoint(site, rightDeg, km)),
    ...stepsFrom(rightDeg, leftDeg, ARC_STEP_DEG).map((deg) => destinationPoint(site, deg, nearKm)),
  ];
  return [...ring, ring[0]];
}

/** As a map figure takes places. */
export function seriesOf(points: readonly GeoPoint[]): { x: number[]; y: number[] } {
  return { x: points.map(({ lonDeg }) => lonDeg), y: points.map(({ latDeg }) => latDeg) };
}

/** As GeoJSON wants it (RFC 7946): anticlockwise, and cut in two at the date line. */
export function geometryOf(outline: readonly GeoPoint[]): Geometry {
  const rings: Position[][] = [];
  const ignore = (): void => {};
  const collector = {
    lineStart: () => void rings.push([]),
    point: (x: number, y: number) =>
      void rings[rings.length - 1].unshift([Number(x.toFixed(5)), Number(y.toFixed(5))]),
    lineEnd: ignore,
    polygonStart: ignore,
    polygonEnd: ignore,
  };
  // This projection changes no coordinate, and does the cutting.
  const inDegrees = geoEquirectangular().scale(toDegrees(1)).translate([0, 0]).reflectY(true).precision(0);
  const coordinates = [outline.map(({ lonDeg, latDeg }) => [lonDeg, latDeg])];
  geoStream({ type: 'Polygon', coordinates }, inDegrees.stream(collector));
  const polygons = rings.map((ring) => [[...ring, ring[0]]]);
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}
