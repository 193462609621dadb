/** The detections beside the map that they were found in. Selecting one in either shows it in the other. */
import { sum } from 'd3-array';
import { type ReactNode, useMemo, useState } from 'react';
import type { TableFigure } from '../../../runtime/figures.ts';
import type { DetectionList, DetectionRow } from '../../server/runs/detection-list.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { call } from '../api.ts';
import { saveCsv } from '../plots/save.ts';
import { SaveButtons } from '../plots/save-buttons.tsx';
import { DetectionTable } from './detection-table.tsx';
import { FrameView, Placeholder, ScanChoice } from './frame-view.tsx';
import { hasEnded } from './run-store.ts';
import { useFrame } from './use-frame.ts';

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

function ScoreLine({ score, detector }: { score: TableFigure; detector?: string }): ReactNode {
  const rows = score.rows.filter(([name]) => name === (detector ?? name));
  if (rows.length === 0) return null;
  const [hits, misses, falseAlarms] = ['Hits', 'Misses', 'False alarms'].map((column) =>
    sum(rows, (row) => Number(row[score.columns.indexOf(column)])),
  );
  const parts = [
    counted(hits, 'hit'),
    counted(misses, 'miss', 'misses'),
    counted(falseAlarms, 'false alarm'),
  ];
  if (rows.length === 1 && hits + misses > 1) parts.push(`Pd ${(hits / (hits + misses)).toFixed(2)}`);
  return (
    <output className="muted run-summary" aria-label="Score" aria-live="off">
      {parts.join(' · ')}
    </output>
  );
}

export function DetectionsTab({ status, list }: { status: RunStatus; list: DetectionList }): ReactNode {
  const { id, detectors } = status;
  const [chosenName, chooseName] = useState('');
  // Another run has other detections and scans.
  const [choice, choose] = useState<{ id: string; key?: string; scan?: number }>({ id });
  const { key, scan } = choice.id === id ? choice : { key: undefined, scan: undefined };
  const detector = detectors.find(({ name }) => name === chosenName);
  const name = detector?.name;
  const rows = useMemo(
    () => list.rows.filter((row) => row.detector === (name ?? row.detector)),
    [list, name],
  );
  const selected = rows.find((row) => row.key === key);
  // The map stays while the next run starts, and with it the zoom.
  const [lastPort, keepPort] = useState<string>();
  const isStarting = status.seed === undefined && !hasEnded(status);
  const port = isStarting ? lastPort : (selected?.mark.map ?? (detector ?? detectors[0])?.map);
  if (port !== lastPort) keepPort(port);
  const fetched = useFrame({ port, scan });
  if (detectors.length === 0 && port === undefined) {
    return <Placeholder>{isStarting ? 'Starting…' : 'This run has no detector.'}</Placeholder>;
  }

  const select = (row: DetectionRow | undefined): void =>
    choose({ id, key: row?.key, scan: row?.mark.scan ?? scan });
  async function saveAll(): Promise<void> {
    const data = await call('runs/detection-data', { id });
    await saveCsv(data.columns, data.rows, 'detections');
  }
  const heading = (
    <>
      <h3 title={port}>{port}</h3>
      <ScanChoice fetched={fetched} scan={scan} onChange={(next) => choose({ id, scan: next })} />
    </>
  );
  return (
    <div className="detections-tab">
      {port && <FrameView {...{ fetched, heading, port, rows, selected }} onSelect={select} />}
      <section className="figure-view" aria-label="List of detections">
        <header>
          <div className="figure-heading">
            {detectors.length > 1 ? (
              <select
                aria-label="Detector"
                value={name ?? ''}
                onChange={({ target }) => chooseName(target.value)}
              >
                <option value="">All detectors</option>
                {[...new Set(detectors.map((one) => one.name))].map((one) => (
                  <option key={one} value={one}>
                    {one}
                  </option>
                ))}
              </select>
            ) : (
              <h3>{counted(list.total, 'detection')}</h3>
            )}
            <ScoreLine score={list.score} detector={name} />
          </div>
          <SaveButtons formats={{ CSV: saveAll }} />
        </header>
        {rows.length === 0 ? (
          <Placeholder>
            {hasEnded(status) ? 'Nothing was detected.' : 'Nothing has been detected yet.'}
          </Placeholder>
        ) : (
          <DetectionTable
            {...{ rows, selected }}
            columns={list.columns}
            showsBlock={detectors.length > 1 && !detector}
            followsEnd={!hasEnded(status)}
            onSelect={select}
          />
        )}
        {list.isCut && (
          <footer>
            <p>Only the latest scans are listed. The CSV has {counted(list.total, 'detection')}.</p>
          </footer>
        )}
      </section>
    </div>
  );
}
