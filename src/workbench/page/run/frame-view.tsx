/** The latest frame of an output. A map has its scan's detections and truth on it. */
import { least } from 'd3-array';
import { type ReactNode, useMemo } from 'react';
import type { Figure, Series } from '../../../runtime/figures.ts';
import type { DetectionRow } from '../../server/runs/detection-list.ts';
import type { Mark } from '../../server/runs/scoresheet.ts';
import { FigureView } from '../plots/figure-view.tsx';
import type { OnPick } from '../plots/plot-surface.tsx';
import { useRun } from './run-store.ts';
import type { Fetched } from './use-frame.ts';

const PICK_PIXELS = 16;

export function Placeholder({ children }: { children: ReactNode }): ReactNode {
  return <p className="run-placeholder">{children}</p>;
}

interface ScanChoiceProps {
  readonly fetched: Fetched;
  readonly scan?: number;
  readonly onChange: (scan?: number) => void;
}

export function ScanChoice({ fetched: { frame }, scan, onChange }: ScanChoiceProps): ReactNode {
  if (!frame || !('figure' in frame) || !frame.scans) return null;
  if (frame.scans.length === 1) return <span className="muted">Scan {frame.scan}</span>;
  return (
    <select
      aria-label="Scan"
      value={scan !== undefined && frame.scans.includes(scan) ? scan : ''}
      onChange={({ target }) => onChange(target.value === '' ? undefined : Number(target.value))}
    >
      <option value="">Latest scan ({frame.scans.at(-1)})</option>
      {frame.scans.map((kept) => (
        <option key={kept} value={kept}>
          Scan {kept}
        </option>
      ))}
    </select>
  );
}

const seriesOf = (name: string, style: Series['style'], marks: readonly Mark[]): Series => ({
  name: `${name} (${marks.length})`,
  style,
  x: marks.map(({ x }) => x),
  y: marks.map(({ y }) => y),
});

interface Props {
  readonly fetched: Fetched;
  readonly heading: ReactNode;
  readonly port: string;
  readonly rows?: readonly DetectionRow[];
  readonly selected?: DetectionRow;
  readonly onSelect?: (row: DetectionRow | undefined) => void;
}

export function FrameView({ fetched, heading, port, rows, selected, onSelect }: Props): ReactNode {
  const truths = useRun(({ list }) => list?.truths);
  const isMarked = useRun(({ status }) => status?.detectors.some(({ map }) => map === port));
  const frame = fetched.frame && 'figure' in fetched.frame ? fetched.frame : undefined;
  const isHere = useMemo(
    () => (mark: Mark) => mark.map === port && mark.scan === frame?.scan,
    [port, frame?.scan],
  );
  const lostScan = selected && !isHere(selected.mark) && !fetched.isStale ? selected.mark.scan : undefined;
  const figure = useMemo((): Figure | undefined => {
    if (frame?.figure.kind !== 'heatmap' || !isMarked) return frame?.figure;
    const found = (rows ?? [])
      .filter(({ detection, mark }) => detection && isHere(mark))
      .map(({ mark }) => mark);
    const series = [seriesOf('Detections', 'rings', found)];
    if (truths?.length) series.push(seriesOf('Truth', 'crosses', truths.filter(isHere)));
    const caption =
      lostScan === undefined ? frame.figure.caption : `The map of scan ${lostScan} is no longer kept.`;
    return { ...frame.figure, series, caption };
  }, [frame, rows, truths, isMarked, isHere, lostScan]);

  /** Marks that lie on one another are picked in turn. */
  const pick: OnPick = (distanceTo) => {
    const near = (rows ?? []).filter(({ mark }) => isHere(mark) && distanceTo(mark) < PICK_PIXELS);
    const at = near.findIndex(({ key }) => key === selected?.key);
    onSelect?.(at < 0 ? least(near, ({ mark }) => distanceTo(mark)) : near[(at + 1) % near.length]);
  };
  const absence =
    fetched.frame && 'absence' in fetched.frame && !fetched.isStale ? fetched.frame.absence : undefined;
  return (
    <div className="frame-view" aria-busy={fetched.isStale}>
      <FigureView
        figure={figure}
        heading={heading}
        home={frame?.home}
        mark={selected && isHere(selected.mark) ? selected.mark : undefined}
        onPick={pick}
      >
        <Placeholder>{absence ?? 'Waiting for data…'}</Placeholder>
      </FigureView>
    </div>
  );
}
