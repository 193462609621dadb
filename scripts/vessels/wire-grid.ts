/** Wire-grid models for NEC-2. Metres; x points to the bow, y to port, and z = 0 is the sea. */

export type Point = readonly [number, number, number];

export interface Wire {
  readonly from: Point;
  readonly to: Point;
  readonly segments: number;
  readonly radiusM: number;
}

/** A box of whole grid cells: cells `from` ≤ index < `to` along each axis. */
export interface Box {
  readonly from: Point;
  readonly to: Point;
}

export interface Vessel {
  readonly description: string;
  readonly cellM: number;
  /** Hull and superstructure. Only the skin of their union becomes wire. */
  readonly boxes: readonly Box[];
  /** Masts and booms, between points given in cells. They join the skin at its grid points. */
  readonly spars: readonly { readonly from: Point; readonly to: Point; readonly radiusM: number }[];
}

const AXES = [0, 1, 2] as const;
/** A tenth of the shortest wavelength. */
const SPAR_SEGMENT_M = 1;

const mapPoint = (point: Point, change: (value: number, axis: number) => number): Point => [
  change(point[0], 0),
  change(point[1], 1),
  change(point[2], 2),
];

const moved = (point: Point, along: number, cells: number): Point =>
  mapPoint(point, (value, axis) => (axis === along ? value + cells : value));

function* gridPoints(boxes: readonly Box[]): Generator<Point> {
  const low = AXES.map((axis) => Math.min(...boxes.map((box) => box.from[axis])));
  const high = AXES.map((axis) => Math.max(...boxes.map((box) => box.to[axis])));
  for (let x = low[0]; x <= high[0]; x++) {
    for (let y = low[1]; y <= high[1]; y++) {
      for (let z = low[2]; z <= high[2]; z++) yield [x, y, z];
    }
  }
}

/** An edge is on the skin when some, but not all, of the four cells around it are solid. */
function isOnSkin(boxes: readonly Box[], start: Point, along: number): boolean {
  const [u, v] = AXES.filter((axis) => axis !== along);
  const around = [start, moved(start, u, -1), moved(start, v, -1), moved(moved(start, u, -1), v, -1)];
  const solid = around.filter((cell) =>
    boxes.some(({ from, to }) => AXES.every((axis) => from[axis] <= cell[axis] && cell[axis] < to[axis])),
  );
  return solid.length > 0 && solid.length < around.length;
}

export function wiresOf({ boxes, spars, cellM }: Vessel): Wire[] {
  const inMetres = (point: Point): Point => mapPoint(point, (cells) => cells * cellM);
  // The equal-area rule: the wires along one direction have the surface of the plate that they replace.
  const radiusM = cellM / (2 * Math.PI);
  const skin = [...gridPoints(boxes)].flatMap((start) =>
    // NEC allows no wire in the ground plane.
    AXES.filter((along) => (along === 2 || start[2] > 0) && isOnSkin(boxes, start, along)).map((along) => ({
      from: inMetres(start),
      to: inMetres(moved(start, along, 1)),
      segments: 1,
      radiusM,
    })),
  );
  const rigging = spars.map((spar) => {
    const [from, to] = [inMetres(spar.from), inMetres(spar.to)];
    const lengthM = Math.hypot(...AXES.map((axis) => to[axis] - from[axis]));
    return { from, to, segments: Math.ceil(lengthM / SPAR_SEGMENT_M), radiusM: spar.radiusM };
  });
  return [...skin, ...rigging];
}

export interface Illumination {
  readonly frequencyMhz: number;
  readonly zenithsDeg: readonly number[];
  readonly azimuthsDeg: readonly number[];
}

/** A deck that asks for the backscatter of both polarisations, over a perfectly conducting sea. */
export function necDeck(
  wires: readonly Wire[],
  { frequencyMhz, zenithsDeg, azimuthsDeg }: Illumination,
): string {
  const geometry = wires.map(({ from, to, segments, radiusM }, index) =>
    ['GW', index + 1, segments, ...[...from, ...to, radiusM].map((metres) => metres.toFixed(3))].join(' '),
  );
  // One EX and RP pair a direction: a stepped EX would keep one direction of view, which is bistatic.
  const looks = [0, 90].flatMap((polarisationDeg) =>
    zenithsDeg.flatMap((theta) =>
      azimuthsDeg.flatMap((phi) => [
        `EX 1 1 1 0 ${theta} ${phi} ${polarisationDeg}`,
        `RP 0 1 1 1000 ${theta} ${phi} 0 0`,
      ]),
    ),
  );
  const setUp = ['GE 1', 'GN 1', 'PT -1', `FR 0 1 0 0 ${frequencyMhz} 0`];
  return ['CM Backscatter', 'CE', ...geometry, ...setUp, ...looks, 'EN', ''].join('\n');
}
