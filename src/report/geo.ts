import { max } from 'd3-array';
import {
  type GeoPermissibleObjects,
  type GeoProjection,
  geoArea,
  geoAzimuthalEquidistant,
  geoCentroid,
  geoDistance,
  geoEquirectangular,
  geoPath,
} from 'd3-geo';
import type { GeoFigure, Series } from '../runtime/figures.ts';
import { loadLand } from './coastlines.ts';
import { fitColors } from './colors.ts';
import { type Area, framePlot, PLOT_WIDTH } from './frame.ts';
import { graticuleOf } from './graticule.ts';
import { type Markup, tag } from './markup.ts';
import { drawSeries, type Placement, type Point } from './series.ts';
import { MUTED } from './theme.ts';

const REGION: Area = { width: PLOT_WIDTH, height: 520 };
const PADDING = 36;
/** Pixels a radian: the closest view is some 550 km high, so that a lone point has a coast beside it. */
const CLOSEST_SCALE = 6000;
/** Data that reach farther than this from their centre get a map of the world. */
const WIDEST_REGION_RAD = 1;

type Places = Pick<Series, 'x' | 'y'>;

/** The unbroken runs of valid places. */
function runsOf({ x, y }: Places): Point[][] {
  const runs: Point[][] = [[]];
  for (let index = 0; index < x.length; index++) {
    if (Number.isFinite(x[index] + y[index])) runs[runs.length - 1].push([x[index], y[index]]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** On a sphere, the direction of a ring says which side is inside. The smaller side is meant. */
function polygonOf(corners: Point[]): GeoPermissibleObjects {
  const ring = [...corners, corners[0]];
  const polygon = { type: 'Polygon' as const, coordinates: [ring] };
  if (geoArea(polygon) > 2 * Math.PI) ring.reverse();
  return polygon;
}

/** Centred on the data, so that the date line and the poles are places like any other. */
function viewOf(places: Point[], room: Area): { projection: GeoProjection } & Area {
  const cloud = { type: 'MultiPoint' as const, coordinates: places };
  const centre = geoCentroid(cloud);
  const reachRad = max(places, (place) => geoDistance(place, centre)) ?? Infinity;
  if (reachRad > WIDEST_REGION_RAD) {
    const width = Math.min(room.width, 2 * room.height);
    const height = width / 2;
    const world = geoEquirectangular().rotate([-centre[0] || 0, 0]);
    return { projection: world.fitSize([width, height], { type: 'Sphere' }), width, height };
  }
  const projection = geoAzimuthalEquidistant().rotate([-centre[0], -centre[1]]);
  const corner: Point = [room.width - PADDING, room.height - PADDING];
  projection.fitExtent([[PADDING, PADDING], corner], cloud);
  if (!(projection.scale() < CLOSEST_SCALE)) {
    projection.scale(CLOSEST_SCALE).translate([room.width / 2, room.height / 2]);
  }
  return { projection: projection.clipAngle(150), ...room };
}

export function drawGeo({ title, series, areas = [], color }: GeoFigure, room = REGION): Markup {
  const { projection, width, height } = viewOf([...series, ...areas].flatMap(runsOf).flat(), room);
  projection.clipExtent([
    [-2, -2],
    [width + 2, height + 2],
  ]);
  const pathOf = (shape: GeoPermissibleObjects): string => geoPath(projection).digits(1)(shape) ?? '';
  const placement: Placement = {
    linePath: (line) => pathOf({ type: 'MultiLineString', coordinates: runsOf(line) }),
    point: (x, y) => (Number.isFinite(x + y) && projection([x, y])) || undefined,
  };
  const values = areas.map(({ value }) => value);
  const colors = fitColors(color ?? { label: '' }, values, height, width);
  const patches = areas.flatMap((area) => {
    const fill = colors.color(area.value);
    const paint = { fill, stroke: fill === 'none' ? MUTED : fill, 'stroke-width': 0.6 };
    return runsOf(area).map((corners) => tag('path', { d: pathOf(polygonOf(corners)), ...paint }));
  });
  const land = pathOf(loadLand(projection.scale() > 800 ? '50m' : '110m'));
  const graticule = graticuleOf(projection, width, height);
  const { marks, legend } = drawSeries(series, placement);
  return framePlot({
    title,
    width,
    height,
    legend,
    x: { label: 'Longitude', ticks: graticule.longitudes },
    y: { label: 'Latitude', ticks: graticule.latitudes },
    colorBar: values.every(Number.isNaN) ? undefined : colors.bar,
    data: [
      tag('rect', { width, height, fill: '#f1f6fa' }),
      tag('path', { d: land, fill: '#e6e2d8', stroke: '#a39e90', 'stroke-width': 0.7 }),
      tag('g', { opacity: 0.8 }, patches),
      tag('path', { d: graticule.path, fill: 'none', stroke: MUTED, 'stroke-opacity': 0.2 }),
      marks,
    ],
  });
}
