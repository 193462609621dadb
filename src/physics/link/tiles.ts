/** Cuts a search area into pieces. */
import { range } from 'd3-array';
import { EARTH_RADIUS_KM, wrap360 } from '../geometry.ts';
import type { Scenario } from './scenario.ts';

/** A piece of a ring around the site. */
export interface Tile {
  /** Of its middle. */
  readonly azimuthDeg: number;
  readonly widthDeg: number;
  readonly nearKm: number;
  readonly farKm: number;
}

/** How many equal parts of at most `size`. Rounding must not add one. */
export const partsOf = (whole: number, size: number): number => Math.max(1, Math.ceil(whole / size - 1e-9));

export function outward(tile: Tile, depthKm: number): Tile[] {
  const count = partsOf(tile.farKm - tile.nearKm, depthKm);
  const edgeKm = (index: number): number => tile.nearKm + ((tile.farKm - tile.nearKm) * index) / count;
  return range(count).map((index) => ({ ...tile, nearKm: edgeKm(index), farKm: edgeKm(index + 1) }));
}

export function across(tile: Tile, beamwidthDeg: number): Tile[] {
  const count = partsOf(tile.widthDeg, beamwidthDeg);
  const widthDeg = tile.widthDeg / count;
  const azimuthDeg = (index: number): number =>
    wrap360(tile.azimuthDeg + (index + 0.5 - count / 2) * widthDeg);
  return range(count).map((index) => ({ ...tile, azimuthDeg: azimuthDeg(index), widthDeg }));
}

export const middleKm = ({ nearKm, farKm }: Tile): number => (nearKm + farKm) / 2;

/** In proportion to the area on the sphere. */
export const areaOf = ({ nearKm, farKm, widthDeg }: Tile): number =>
  widthDeg * (Math.cos(nearKm / EARTH_RADIUS_KM) - Math.cos(farKm / EARTH_RADIUS_KM));

export function wholeArea({ searchArea: area }: Scenario): Tile {
  return {
    azimuthDeg: wrap360((area.fromAzimuthDeg + area.toAzimuthDeg) / 2),
    widthDeg: area.toAzimuthDeg - area.fromAzimuthDeg,
    nearKm: area.minGroundRangeKm,
    farKm: area.maxGroundRangeKm,
  };
}

/** The DIRs' depths, along the middle of the sector. */
export function ringsOf(scenario: Scenario): Tile[] {
  return outward(wholeArea(scenario), scenario.searchArea.dirDepthKm);
}
