/** The only file of the report that needs Node: the outlines are large, so they are read on demand. */
import { createRequire } from 'node:module';
import type { GeoPermissibleObjects } from 'd3-geo';
import { feature } from 'topojson-client';

/** Natural Earth's land, at 1:50 or 1:110 million. */
export function loadLandTopology(detail: '50m' | '110m'): Parameters<typeof feature>[0] {
  return createRequire(import.meta.url)(`world-atlas/land-${detail}.json`);
}

export function loadLand(detail: '50m' | '110m'): GeoPermissibleObjects {
  const topology = loadLandTopology(detail);
  return feature(topology, topology.objects.land);
}
