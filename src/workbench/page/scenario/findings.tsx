import type { ReactNode } from 'react';
import { fixed } from '../../../scenario/link-words.ts';
import { Table } from './link-panel.tsx';
import type { RunResults } from './run-results.ts';

const COLUMNS = ['Ship', 'Range (km)', 'Speed (km/h)', 'SNR (dB)', 'Error (km)'];
const MOST_NAMES = 5;

function listed(heading: string, names: readonly string[]): string | false {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return names.length > 0 && `${heading}: ${names.slice(0, MOST_NAMES).join(', ')}${more}.`;
}

export function Findings({ results }: { results: RunResults }): ReactNode {
  const { findings, unplaced, missed, outsideBeam, isOutdated } = results;
  const notes = [
    isOutdated && 'The scenario has been edited since this run.',
    findings.length === 0 && 'Nothing was detected.',
    listed('Missed', missed),
    listed('Outside the beam', outsideBeam),
    findings.some(({ truth }) => !truth) && 'A lower Pfa gives fewer false alarms.',
    unplaced > 0 && `At ranges that no ray has: ${unplaced}.`,
  ];
  const rows = findings.map(({ number, detection, truth }) => [
    `${number}. ${truth?.name ?? 'false alarm'}`,
    fixed(detection.groundRangeKm ?? Number.NaN),
    fixed(detection.radialSpeedKmh ?? Number.NaN),
    fixed(detection.snrDb),
    truth ? fixed(truth.errorKm) : '–',
  ]);
  const caption = notes.filter(Boolean).join(' ');
  return (
    <div className="scenario-findings" data-outdated={isOutdated}>
      <Table table={{ kind: 'table', title: 'Found by the run', caption, columns: COLUMNS, rows }} />
    </div>
  );
}
