/** The monthly-median ionosphere of a given time: IRI from its coefficients, or the built-in fit to it. */
import { InputError } from '../../errors.ts';
import type { GeoPoint, Vector3 } from '../geometry.ts';
import { checkPoint, checkWithin } from '../limits.ts';
import { fittedPeak } from './builtin-fit.ts';
import { decimalYear, hourOfDay } from './calendar.ts';
import { type IgrfTable, igrfDipoleAxis, igrfField } from './igrf.ts';
import type { Ionosphere, Provenance } from './ionosphere.ts';
import { iriColumn, type LayerParameters, type Peaks } from './iri-profile.ts';
import { eLayerCriticalMhz, type Site } from './layer-formulas.ts';
import { DIPOLE_AXIS, dipoleField, latitudeAboutDeg, type MagneticField } from './magnetic-field.ts';
import { bilitzaFactor, bilitzaHeightKm, type PeakConditions } from './peak-height.ts';
import {
  describeIndices,
  describeSpan,
  type IndexTable,
  type SolarActivity,
  type SolarIndices,
  steadyActivity,
  tabulatedActivity,
} from './solar-indices.ts';
import { Sun } from './sun.ts';
import { worldLattice } from './world-lattice.ts';
import { FOF2_MAP, M3000_MAP, worldMap } from './world-maps.ts';

export interface Climatology extends Ionosphere {
  readonly time: Date;
  readonly indices: SolarIndices;
  /** IGRF under IRI; a dipole under the built-in model. */
  readonly field: MagneticField;
  parametersAt(point: GeoPoint): LayerParameters;
}

/** Ionosonde readings. The model is scaled everywhere to agree with them, so it keeps its gradients. */
export interface Measurement {
  readonly point: GeoPoint;
  readonly foF2Mhz?: number;
  readonly hmF2Km?: number;
}

export interface ClimatologyOptions {
  readonly time: Date;
  /** Takes the place of the index table, and IG12 is estimated from it, unless it is the table's own value. */
  readonly rz12?: number;
  readonly indexTable?: IndexTable;
  readonly measured?: Measurement;
}

export interface IriCoefficients {
  readonly maps: 'ursi' | 'ccir';
  /** A month's coefficients; January is 1. */
  foF2(month: number): Float64Array;
  m3000F2(month: number): Float64Array;
  readonly igrf: IgrfTable;
}

/** What sets IRI and the built-in model apart. */
interface Basis {
  readonly model: Provenance['model'];
  readonly title: string;
  readonly warnings: readonly string[];
  readonly indices: SolarIndices;
  readonly field: MagneticField;
  readonly dipoleAxis: Vector3;
  f2Peak(site: Site): { foF2Mhz: number; heightKm(conditions: PeakConditions): number };
}

/** About the mean of the last three solar cycles. */
const ASSUMED_RZ12 = 50;

/** Results print Rz12 to one decimal, and a value copied from one must mean the same ionosphere. */
const RZ12_ROUNDING = 0.0501;

/** Driven far past their activity levels, the maps can go negative. These keep a layer in place. */
const LOWEST_FOF2_MHZ = 0.5;
const HMF2_LIMITS_KM = [150, 700] as const;

function activityFor({ time, rz12, indexTable }: ClimatologyOptions): SolarActivity | undefined {
  checkWithin('the year', time.getUTCFullYear(), 1000, 9999);
  const tabulated = indexTable && tabulatedActivity(time, indexTable);
  if (rz12 === undefined) return tabulated;
  // The table's own Rz12, handed back, keeps the table's measured IG12 in place of an estimate from Rz12.
  const restatesTable = tabulated && Math.abs(tabulated.indices.rz12 - rz12) < RZ12_ROUNDING;
  return restatesTable ? tabulated : steadyActivity(time, rz12, 'given');
}

function siteAt({ field, indices, dipoleAxis }: Basis, time: Date, point: GeoPoint): Site {
  checkPoint(point);
  const { dipDeg, modipDeg } = field.at(point, 300);
  return {
    point,
    sun: Sun.at(time, point),
    indices,
    dipDeg,
    modipDeg,
    dipoleLatitudeDeg: latitudeAboutDeg(dipoleAxis, point),
  };
}

function peaksAt(basis: Basis, site: Site, frequencyScale = 1, heightScale = 1): Peaks {
  const peak = basis.f2Peak(site);
  const foF2Mhz = frequencyScale * Math.max(peak.foF2Mhz, LOWEST_FOF2_MHZ);
  const foEMhz = eLayerCriticalMhz(site);
  const conditions = { foF2Mhz, foEMhz, rz12: site.indices.rz12, dipDeg: site.dipDeg };
  const [lowestKm, highestKm] = HMF2_LIMITS_KM;
  const hmF2Km = Math.max(lowestKm, Math.min(highestKm, heightScale * peak.heightKm(conditions)));
  return { foF2Mhz, hmF2Km, m3000F2: bilitzaFactor(hmF2Km, conditions), foEMhz };
}

/** The factors on foF2 and on hmF2 that make the model agree with a measurement. */
function scalesFor(basis: Basis, time: Date, { point, foF2Mhz, hmF2Km }: Measurement): [number, number] {
  if (foF2Mhz !== undefined) checkWithin('the measured foF2', foF2Mhz, LOWEST_FOF2_MHZ, 30, ' MHz');
  if (hmF2Km !== undefined) checkWithin('the measured hmF2', hmF2Km, ...HMF2_LIMITS_KM, ' km');
  const site = siteAt(basis, time, point);
  const foEMhz = eLayerCriticalMhz(site);
  if (foF2Mhz !== undefined && foF2Mhz <= foEMhz) {
    throw new InputError(
      `the measured foF2 must be above foE, which is ${foEMhz.toFixed(2)} MHz there. Check the time.`,
    );
  }
  const frequencyScale = foF2Mhz === undefined ? 1 : foF2Mhz / peaksAt(basis, site).foF2Mhz;
  return [frequencyScale, hmF2Km === undefined ? 1 : hmF2Km / peaksAt(basis, site, frequencyScale).hmF2Km];
}

function assemble(basis: Basis, { time, measured }: ClimatologyOptions): Climatology {
  const scales = measured ? scalesFor(basis, time, measured) : [];
  const columnAt = (point: GeoPoint): ReturnType<typeof iriColumn> => {
    const site = siteAt(basis, time, point);
    return iriColumn(site, peaksAt(basis, site, ...scales));
  };
  const { model, indices, field, warnings } = basis;
  const description = [
    basis.title,
    describeIndices(indices),
    model !== 'builtin' &&
      `IG12 ${indices.ig12.toFixed(1)}${indices.source === 'given' ? ' (estimated from it)' : ''}`,
    measured?.foF2Mhz && `measured foF2 ${measured.foF2Mhz} MHz`,
    measured?.hmF2Km && `measured hmF2 ${measured.hmF2Km} km`,
  ];
  return {
    provenance: { model, description: description.filter(Boolean).join(', '), indices, warnings },
    time,
    indices,
    field,
    parametersAt: (point) => columnAt(point).parameters,
    profileAt: (point) => {
      const { density } = columnAt(point);
      return (heightKm) => Math.sqrt(Math.max(0, density(heightKm)));
    },
    medium: worldLattice((point) => columnAt(point).density),
  };
}

function noActivityCause({ time, indexTable }: ClimatologyOptions): string {
  if (!indexTable) return 'there is no solar index file';
  return `${time.toISOString().slice(0, 10)} is outside the solar index file, which covers ${describeSpan(indexTable)}`;
}

/** IRI's profile under a fitted F2 peak and a dipole field. It needs no files. */
export function builtinIonosphere(options: ClimatologyOptions): Climatology {
  const activity = activityFor(options);
  const { indices } = activity ?? steadyActivity(options.time, ASSUMED_RZ12, 'assumed');
  const assumption = `Rz12 is assumed to be ${ASSUMED_RZ12}: ${noActivityCause(options)}, and no rz12 is given.`;
  const basis: Basis = {
    model: 'builtin',
    title: 'built-in model',
    warnings: activity ? [] : [assumption],
    indices,
    field: dipoleField(),
    dipoleAxis: DIPOLE_AXIS,
    f2Peak: ({ point, sun }) => {
      const { foF2Mhz, hmF2Km } = fittedPeak(point, sun, indices.rz12);
      return { foF2Mhz, heightKm: () => hmF2Km };
    },
  };
  return assemble(basis, options);
}

/** IRI-2016 with hmF2 from M(3000)F2, the tabulated B0, the NeQuick topside and no storm model. */
export function iriIonosphere(coefficients: IriCoefficients, options: ClimatologyOptions): Climatology {
  const { time } = options;
  const activity = activityFor(options);
  if (!activity) {
    throw new InputError(
      `${noActivityCause(options)}. Give rz12, or fetch the current file with "skywave data install".`,
    );
  }
  const { indices, months } = activity;
  const foF2Map = worldMap(
    FOF2_MAP,
    months.map(({ month, ig12, weight }) => ({
      coefficients: coefficients.foF2(month),
      activityIndex: ig12,
      weight,
    })),
    hourOfDay(time),
  );
  const m3000Map = worldMap(
    M3000_MAP,
    months.map(({ month, rz12, weight }) => ({
      coefficients: coefficients.m3000F2(month),
      activityIndex: rz12,
      weight,
    })),
    hourOfDay(time),
  );
  const { maps, igrf } = coefficients;
  const year = decimalYear(time);
  const [firstYear, lastYear] = [igrf.epochs[0], igrf.epochs[igrf.epochs.length - 1]];
  const basis: Basis = {
    model: maps,
    title: `IRI-2016 with the ${maps.toUpperCase()} maps`,
    warnings:
      year < firstYear || year > lastYear
        ? [`The magnetic field is extrapolated: the IGRF file covers ${firstYear} to ${lastYear}.`]
        : [],
    indices,
    field: igrfField(igrf, year),
    dipoleAxis: igrfDipoleAxis(igrf, Math.floor(year)),
    f2Peak: ({ point, modipDeg }) => ({
      foF2Mhz: foF2Map(point, modipDeg),
      heightKm: (conditions) => bilitzaHeightKm(m3000Map(point, modipDeg), conditions),
    }),
  };
  return assemble(basis, options);
}
