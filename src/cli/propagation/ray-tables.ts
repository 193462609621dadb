/** Rays as rows, for CSV and for the terminal. */

import { hopsName, type Mode, modeName } from '../../physics/rays/modes.ts';
import type { Ray } from '../../physics/rays/ray.ts';
import { rounded } from '../../quantities.ts';
import type { TableFigure } from '../../runtime/figures.ts';
import type { CaseResult } from '../cases.ts';

export function rayColumns(ray: Ray | Mode, isPlaced: boolean): CaseResult {
  const landed = ray.outcome === 'ground' ? ray : undefined;
  return {
    ...('branch' in ray && { mode: modeName(ray) }),
    freq_mhz: rounded(ray.frequencyMhz, 6),
    elevation_deg: rounded(ray.elevationDeg, 9),
    azimuth_deg: rounded(ray.azimuthDeg, 6),
    outcome: ray.outcome,
    ground_range_km: rounded(ray.groundRangeKm, 5),
    group_path_km: rounded(ray.groupPathKm, 5),
    phase_path_km: rounded(ray.phasePathKm, 5),
    apex_km: rounded(landed?.apexKm, 5),
    layer: landed?.layer,
    arrival_elevation_deg: rounded(landed?.arrivalElevationDeg, 5),
    arrival_azimuth_deg: rounded(landed?.arrivalAzimuthDeg, 5),
    end_lat_deg: rounded(isPlaced ? ray.end.latDeg : undefined, 6),
    end_lon_deg: rounded(isPlaced ? ray.end.lonDeg : undefined, 6),
    absorption_db: rounded(ray.absorptionDb, 3),
  };
}

export function pathRows(rays: readonly Ray[], isPlaced: boolean): CaseResult[] {
  return rays.flatMap(({ path }, index) =>
    path.map((point) => ({
      ray: index + 1,
      ...(isPlaced && { lat_deg: rounded(point.latDeg, 6), lon_deg: rounded(point.lonDeg, 6) }),
      height_km: rounded(point.heightKm, 3),
      ground_range_km: rounded(point.groundRangeKm, 3),
      group_path_km: rounded(point.groupPathKm, 3),
    })),
  );
}

export function rayTable(title: string, rays: readonly (Ray | Mode)[]): TableFigure & { rows: string[][] } {
  const rows = rays.map((ray) => {
    const landed = ray.outcome === 'ground' ? ray : undefined;
    return [
      'branch' in ray ? modeName(ray) : landed ? hopsName(landed) : ray.outcome,
      ray.elevationDeg.toFixed(3),
      ray.azimuthDeg.toFixed(2),
      ...[landed?.groundRangeKm, landed?.groupPathKm, landed?.phasePathKm].map((km) => km?.toFixed(2) ?? '-'),
      landed?.apexKm.toFixed(1) ?? '-',
      landed?.arrivalElevationDeg.toFixed(2) ?? '-',
      landed?.absorptionDb.toFixed(1) ?? '-',
    ];
  });
  const columns = [
    'Ray',
    'Elev. °',
    'Azim. °',
    'Range km',
    'Group km',
    'Phase km',
    'Apex km',
    'Arrival °',
    'Absorbed dB',
  ];
  return { kind: 'table', title, columns, rows };
}
