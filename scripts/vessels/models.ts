/** Two generic steel vessels. Both are symmetric about the centre line. */
import type { Vessel } from './wire-grid.ts';

export const VESSELS: Readonly<Record<string, Vessel>> = {
  fishing: {
    description: 'Stern trawler, 30 m × 6 m, wheelhouse to 6 m, mast to 13.5 m, stern gantry to 9 m',
    cellM: 1.5,
    boxes: [
      { from: [-10, -2, 0], to: [8, 2, 2] },
      { from: [8, -1, 0], to: [10, 1, 2] },
      { from: [2, -1, 2], to: [6, 1, 4] },
    ],
    spars: [
      { from: [3, 0, 4], to: [3, 0, 9], radiusM: 0.12 },
      { from: [-9, -2, 2], to: [-9, -2, 6], radiusM: 0.15 },
      { from: [-9, 2, 2], to: [-9, 2, 6], radiusM: 0.15 },
      { from: [-9, -2, 6], to: [-9, 2, 6], radiusM: 0.15 },
    ],
  },
  offshore: {
    description: 'Supply vessel, 64 m × 16 m, low after deck, bridge to 14 m, mast to 24 m, funnels to 16 m',
    cellM: 2,
    boxes: [
      { from: [-16, -4, 0], to: [4, 4, 1] },
      { from: [4, -4, 0], to: [12, 4, 3] },
      { from: [12, -3, 0], to: [14, 3, 3] },
      { from: [14, -1, 0], to: [16, 1, 3] },
      { from: [6, -3, 3], to: [11, 3, 7] },
    ],
    spars: [
      { from: [8, 0, 7], to: [8, 0, 12], radiusM: 0.2 },
      { from: [4, -3, 3], to: [4, -3, 8], radiusM: 0.3 },
      { from: [4, 3, 3], to: [4, 3, 8], radiusM: 0.3 },
    ],
  },
};
