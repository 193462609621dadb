/** What lies under the markers. Paint is given in attributes, so that a saved picture needs no style sheet. */
import { range } from 'd3-array';
import { type GeoPermissibleObjects, type GeoProjection, geoDistance, geoPath } from 'd3-geo';
import { memo, type ReactNode, useEffect, useMemo, useState } from 'react';
import { feature } from 'topojson-client';
import { destinationPoint, type GeoPoint, toDegrees } from '../../../../physics/geometry.ts';
import { remembered } from '../../../../remembered.ts';
import { graticuleOf } from '../../../../report/graticule.ts';
import { INK, MUTED } from '../../../../report/theme.ts';
import { outlineOf } from '../../../../scenario/outlines.ts';
import { call } from '../../api.ts';
import { HORIZON_DEG, pixelOf, placeAt, positionOf, type Size } from './camera.ts';
import type { Band } from './coverage-bands.ts';

export const COVERAGE_OPACITY = 0.5;
/** Keeps text legible on any ground. */
export const HALO = {
  stroke: '#fff',
  strokeWidth: 3,
  strokeLinejoin: 'round',
  paintOrder: 'stroke',
} as const;
/** Pixels a radian from which the finer coastlines show. */
const FINE_FROM_SCALE = 400;
const RING_RANGES_KM = [1000, 2000, 3000, 4000];

type Detail = '50m' | '110m';

const landOf = remembered(async (detail: Detail): Promise<GeoPermissibleObjects> => {
  const topology = JSON.parse(await call('scenario/land', { detail }));
  return feature(topology, topology.objects.land);
});

function useLand(detail: Detail): GeoPermissibleObjects | undefined {
  const [land, setLand] = useState<GeoPermissibleObjects>();
  // If the server is gone, the preview says so.
  useEffect(() => void landOf(detail).then(setLand, () => {}), [detail]);
  return land;
}

const pathOf = (projection: GeoProjection, shape: GeoPermissibleObjects): string =>
  geoPath(projection).digits(1)(shape) ?? '';

interface LayerProps {
  readonly projection: GeoProjection;
}

/** The children lie over the land and under its coastline. */
export function Earth({
  projection,
  isMoving,
  children,
}: LayerProps & { isMoving: boolean; children: ReactNode }): ReactNode {
  const [coarse, fine] = [useLand('110m'), useLand('50m')];
  // The fine outlines take several frames to project.
  const land = (!isMoving && projection.scale() > FINE_FROM_SCALE && fine) || coarse;
  const outline = useMemo(() => land && pathOf(projection, land), [projection, land]);
  return (
    <>
      <path d={pathOf(projection, { type: 'Sphere' })} fill="#eaf2f8" />
      <path d={outline} fill="#e4dcc6" />
      {children}
      <path
        d={outline}
        fill="#e4dcc6"
        fillOpacity={0.3}
        stroke="#57534a"
        strokeWidth={0.7}
        strokeLinejoin="round"
      />
    </>
  );
}

export const Graticule = memo(({ projection, width, height }: LayerProps & Size): ReactNode => {
  const { path, longitudes, latitudes } = graticuleOf(projection, width, height);
  const isRegional = projection.scale() > Math.max(width, height) / 2;
  return (
    <>
      <path d={path} fill="none" stroke={MUTED} strokeOpacity={0.18} />
      {isRegional && (
        <g fill={MUTED} fontSize={10} {...HALO} strokeWidth={2} strokeOpacity={0.7}>
          {longitudes
            .filter(
              ({ position }, index) =>
                position > 50 && position < width - 20 && !(position - longitudes[index - 1]?.position < 36),
            )
            .map(({ position, text }) => (
              <text key={position} x={position} y={height - 5} textAnchor="middle">
                {text}
              </text>
            ))}
          {latitudes
            .filter(({ position }) => position > 50 && position < height - 20)
            .map(({ position, text }) => (
              <text key={position} x={4} y={position + 3}>
                {text}
              </text>
            ))}
        </g>
      )}
    </>
  );
});

export const CoverageBands = memo(
  ({ projection, bands }: LayerProps & { bands: readonly Band[] }): ReactNode => {
    const centre = positionOf(placeAt(projection, projection.translate()));
    const isPastHorizon = (place: GeoPoint): boolean =>
      toDegrees(geoDistance(centre, positionOf(place))) > HORIZON_DEG;
    if (bands[0].rings.some((ring) => ring.some(isPastHorizon))) return null;
    const outline = (ring: readonly GeoPoint[]): string =>
      `M${ring.map((place) => pixelOf(projection, place).map((at) => at.toFixed(1))).join('L')}Z`;
    return (
      <g opacity={COVERAGE_OPACITY} fillRule="evenodd">
        {bands.map(({ fromDb, color, rings }) => (
          <path key={fromDb} d={rings.map(outline).join('')} fill={color} />
        ))}
      </g>
    );
  },
);

export function RangeRings({ projection, site }: LayerProps & { site: GeoPoint }): ReactNode {
  const ringOf = (km: number): number[][] =>
    range(0, 361, 3).map((deg) => positionOf(destinationPoint(site, deg, km)));
  const areLegible = projection.scale() > 350;
  return (
    <>
      <path
        d={pathOf(projection, { type: 'MultiLineString', coordinates: RING_RANGES_KM.map(ringOf) })}
        fill="none"
        stroke={INK}
        strokeOpacity={0.35}
        strokeDasharray="2 4"
      />
      {areLegible &&
        RING_RANGES_KM.map((km) => {
          const [x, y] = pixelOf(projection, destinationPoint(site, 60, km));
          return (
            <text
              key={km}
              x={x}
              y={y + 3}
              textAnchor="middle"
              fontSize={10}
              {...HALO}
              strokeWidth={2}
              strokeOpacity={0.7}
            >
              {km} km
            </text>
          );
        })}
    </>
  );
}

interface BeamProps extends LayerProps {
  readonly site: GeoPoint;
  readonly azimuthDeg: number;
  readonly widthDeg: number;
  readonly farKm: number;
}

/** Between its half-power points. */
export function Beam({ projection, site, widthDeg, ...beam }: BeamProps): ReactNode {
  const ring = outlineOf(site, { ...beam, widthDeg: Math.min(widthDeg, 359.9), nearKm: 1 }).map(positionOf);
  const d = pathOf(projection, { type: 'Polygon', coordinates: [ring] });
  return <path d={d} fill="#fff" fillOpacity={0.28} stroke={INK} strokeOpacity={0.55} strokeWidth={0.8} />;
}
