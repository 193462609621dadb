/** What `iono` works out and draws for one place. */
import { range } from 'd3-array';
import type { Profile } from '../../physics/ionosphere/ionosphere.ts';
import type { MagneticField } from '../../physics/ionosphere/magnetic-field.ts';
import {
  bilitzaHeightKm,
  bradleyDudeneyHeightKm,
  shimazakiHeightKm,
} from '../../physics/ionosphere/peak-height.ts';
import {
  type Echo,
  profilePeak,
  type TransmissionFactor,
  transmissionCurveFactor,
  transmissionFrequencyMhz,
  verticalIonogram,
} from '../../physics/rays/ionogram.ts';
import type { Wave, WaveMode } from '../../physics/rays/ray.ts';
import type { Figure, Series } from '../../runtime/figures.ts';
import { isClimatology, type Setting } from './ionosphere-options.ts';

/** M(3000)F2 from one source, and the peak heights that follow from it. */
export interface FactorRow {
  readonly method: 'model' | 'curve, no field' | 'curve, with field';
  readonly m3000F2: number;
  readonly muf3000Mhz: number;
  readonly shimazakiKm: number;
  /** These two need the E layer and the indices of a model. */
  readonly bradleyDudeneyKm?: number;
  readonly bilitzaKm?: number;
}

export interface Trace {
  readonly wave: WaveMode | 'no field';
  readonly echoes: readonly Echo[];
}

const PLOT_TOP_KM = 700;
const SWEEP_POINTS = 250;
const PLOT_TOLERANCE_KM = 1e-4;

export function factorRows({ ionosphere, point }: Setting, field?: MagneticField): FactorRow[] {
  const layers = isClimatology(ionosphere)
    ? { ...ionosphere.parametersAt(point), ...ionosphere.indices }
    : undefined;
  const row = (
    method: FactorRow['method'],
    { m3000F2, foF2Mhz }: Omit<TransmissionFactor, 'muf3000Mhz'>,
  ): FactorRow => ({
    method,
    m3000F2,
    muf3000Mhz: m3000F2 * foF2Mhz,
    shimazakiKm: shimazakiHeightKm(m3000F2),
    bradleyDudeneyKm: layers && bradleyDudeneyHeightKm(m3000F2, layers),
    bilitzaKm: layers && bilitzaHeightKm(m3000F2, layers),
  });
  return [
    ...(layers ? [row('model', layers)] : []),
    row('curve, no field', transmissionCurveFactor(ionosphere, point)),
    ...(field ? [row('curve, with field', transmissionCurveFactor(ionosphere, point, field))] : []),
  ];
}

export function ionogramTraces({ ionosphere, point }: Setting, field?: MagneticField): Trace[] {
  const { criticalMhz, heightKm } = profilePeak(ionosphere.profileAt(point));
  const sweepTo = (topMhz: number, magnetoionic?: Wave['magnetoionic']): Trace => {
    const frequenciesMhz = range(0.5, SWEEP_POINTS).map((i) => (topMhz * i) / SWEEP_POINTS);
    const sweep = { from: point, frequenciesMhz, magnetoionic, toleranceKm: PLOT_TOLERANCE_KM };
    return { wave: magnetoionic?.mode ?? 'no field', echoes: verticalIonogram(ionosphere, sweep) };
  };
  if (!field) return [sweepTo(criticalMhz)];
  const halfGyroMhz = field.at(point, heightKm).gyrofrequencyMhz / 2;
  return [
    sweepTo(criticalMhz, { field, mode: 'ordinary' }),
    sweepTo(halfGyroMhz + Math.hypot(criticalMhz, halfGyroMhz), { field, mode: 'extraordinary' }),
  ];
}

export function profileFigure(profile: Profile): Figure {
  const peak = profilePeak(profile);
  const topKm = Math.max(PLOT_TOP_KM, peak.heightKm + 100);
  const heightsKm = range(0, topKm, 0.5);
  return {
    kind: 'lines',
    title: 'Profile',
    x: { label: 'Plasma frequency (MHz)', domain: [0, Math.ceil(1.05 * peak.criticalMhz)] },
    y: { label: 'Height (km)', domain: [0, topKm] },
    series: [{ x: heightsKm.map(profile), y: heightsKm }],
  };
}

/** The line breaks where the echo jumps to a higher layer. */
function traceSeries({ wave, echoes }: Trace): Series {
  const points = echoes.flatMap((echo, i) =>
    i > 0 && echo.layer !== echoes[i - 1].layer ? [undefined, echo] : [echo],
  );
  return {
    name: wave,
    x: points.map((echo) => echo?.frequencyMhz ?? Number.NaN),
    y: points.map((echo) => echo?.virtualHeightKm ?? Number.NaN),
  };
}

export function ionogramFigure(traces: readonly Trace[], muf3000Mhz: number): Figure {
  const [{ echoes }] = traces;
  const topKm = Math.max(PLOT_TOP_KM, 1.5 * (echoes.at(-1)?.trueHeightKm ?? 0));
  const topMhz = Math.max(...traces.map((trace) => trace.echoes.at(-1)?.frequencyMhz ?? 0));
  const curveKm = range(150, 0.8 * topKm, 5);
  const curveMhz = curveKm.map(
    (virtualHeightKm) => muf3000Mhz / transmissionFrequencyMhz({ frequencyMhz: 1, virtualHeightKm }),
  );
  return {
    kind: 'lines',
    title: 'Vertical ionogram',
    caption: 'The transmission curve for 3000 km touches the trace at MUF(3000).',
    x: { label: 'Frequency (MHz)', domain: [0, Math.ceil(1.05 * topMhz)] },
    y: { label: 'Virtual height (km)', domain: [0, topKm] },
    series: [
      ...traces.map(traceSeries),
      {
        name: 'true height',
        x: echoes.map((echo) => echo.frequencyMhz),
        y: echoes.map((echo) => echo.trueHeightKm),
        style: 'dashed',
      },
      { name: `curve for ${muf3000Mhz.toFixed(1)} MHz`, x: curveMhz, y: curveKm, style: 'dashed' },
    ],
  };
}
