import { InputError } from '../../errors.ts';
import { interpolate } from '../interpolation.ts';
import { DENSITY_PER_SQUARE_MHZ } from '../ionosphere/ionosphere.ts';
import { checkedAxis } from '../ionosphere/stratified.ts';

/** An electron's collisions per second, at a height in km and a density per m³. */
export type CollisionProfile = (heightKm: number, densityPerM3: number) => number;

/**
 * With neutral molecules, the exponential of Wait and Spies 1964; with ions, the Coulomb rate
 * at an electron temperature near 1300 K.
 */
export const standardCollisions: CollisionProfile = (heightKm, densityPerM3) =>
  1.816e11 * Math.exp(-0.15 * heightKm) + 1e-9 * densityPerM3;

export const densityPerM3 = (squaredPlasmaMhz: number): number => DENSITY_PER_SQUARE_MHZ * squaredPlasmaMhz;

/** Exponential between the rows, and constant beyond them. */
export function tabulatedCollisions(
  heightsKm: readonly number[],
  ratesPerS: readonly number[],
): CollisionProfile {
  const { nodes } = checkedAxis('heights', heightsKm);
  if (ratesPerS.length !== nodes.length || !ratesPerS.every((rate) => rate > 0 && rate < Infinity)) {
    throw new InputError('each height needs a collision frequency above 0.');
  }
  const logRates = ratesPerS.map(Math.log);
  return (heightKm) => Math.exp(interpolate(nodes, logRates, heightKm));
}
