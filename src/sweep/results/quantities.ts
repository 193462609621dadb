/** What a sweep's report draws. */
import type { PlotAxis } from '../../runtime/figures.ts';
import type { Sweep } from '../sweep.ts';
import type { Estimate } from './statistics.ts';
import type { Measured } from './tables.ts';
import type { Totals } from './totals.ts';

export interface Curve {
  /** The detector or block, where there can be several. */
  readonly name?: string;
  estimate(totals: Totals): Estimate | undefined;
  theory?(totals: Totals): number | undefined;
}

export interface Quantity {
  readonly title: string;
  readonly axis: PlotAxis;
  /** It may span decades, and be 0. */
  readonly isRate?: boolean;
  readonly curves: readonly Curve[];
}

export const PD_AXIS: PlotAxis = { label: 'Pd', domain: [-0.03, 1.03] };

const LINK_COLUMNS = ['snr_db', 'scr_db', 'pd'];
const MOST_DEFAULT_COLUMNS = 6;
const COLUMN_TITLES: ReadonlyMap<string, readonly [title: string, label: string]> = new Map([
  ['snr_db', ['SNR', 'SNR (dB)']],
  ['scr_db', ['Signal to clutter', 'SCR (dB)']],
  ['sinr_db', ['Signal to noise and clutter', 'SINR (dB)']],
  ['pd', ['Pd', 'Pd']],
  ['muf_hz', ['MUF', 'MUF (Hz)']],
  ['detections', ['Detections', 'Detections in a trial']],
  ['strongest_snr_db', ['SNR of the strongest detection', 'SNR (dB)']],
]);

function meanOf(column: string): Quantity {
  const [title, label] = COLUMN_TITLES.get(column) ?? [column, column];
  return {
    title,
    axis: label === 'Pd' ? PD_AXIS : { label },
    curves: [{ estimate: ({ columns }) => columns.get(column)?.estimate }],
  };
}

/** Those that nothing else shows, and that are not always the same. */
function defaultColumns(
  { subject }: Sweep,
  { numeric, detectors }: Measured,
  all: Totals,
): readonly string[] {
  if (subject.kind === 'link') return LINK_COLUMNS;
  if (detectors.length > 0) return [];
  const varies = (column: string): boolean => all.columns.get(column)?.min !== all.columns.get(column)?.max;
  const isMinor = (column: string): boolean =>
    /^strongest_(?!snr)|\.(crossings|cells_tested|detections)$/.test(column);
  return numeric
    .filter((column) => column === 'detections' || (varies(column) && !isMinor(column)))
    .slice(0, MOST_DEFAULT_COLUMNS);
}

export function quantitiesOf(sweep: Sweep, measured: Measured, all: Totals): Quantity[] {
  const pdCurve = (name: string): Curve => ({
    name,
    estimate: ({ detectors }) => detectors.get(name)?.pd.proportion,
    theory: ({ detectors }) =>
      detectors.get(name)?.theory.count ? detectors.get(name)?.theory.mean : undefined,
  });
  const quantities: Quantity[] = [
    { title: 'Pd', axis: PD_AXIS, curves: measured.detectors.map(pdCurve) },
    {
      title: 'False alarms',
      axis: { label: 'False alarms a scan' },
      isRate: true,
      curves: measured.detectors.map((name) => ({
        name,
        estimate: ({ detectors }) => detectors.get(name)?.falseAlarms.rate,
      })),
    },
    {
      title: 'Crossing rate',
      axis: { label: 'Crossings / cells tested' },
      isRate: true,
      // With targets about, most crossings are theirs, and the rate is no Pfa.
      curves: measured.testers
        .filter(() => [...all.detectors.values()].every(({ pd }) => pd.chances === 0))
        .map((name) => ({ name, estimate: ({ crossings }) => crossings.get(name)?.proportion })),
    },
    ...(sweep.plot ?? defaultColumns(sweep, measured, all)).map(meanOf),
  ];
  return quantities
    .map((quantity) => ({ ...quantity, curves: quantity.curves.filter(({ estimate }) => estimate(all)) }))
    .filter(({ curves }) => curves.length > 0);
}
