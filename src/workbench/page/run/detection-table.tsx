import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { DetectionRow } from '../../server/runs/detection-list.ts';
import { IconButton } from '../shell/icon-button.tsx';

const PAGE_ROWS = 100;
const VERDICTS = { hit: 'Hit', 'false alarm': 'False alarm', miss: 'Missed' };
const STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

interface Props {
  readonly columns: readonly string[];
  readonly rows: readonly DetectionRow[];
  readonly showsBlock: boolean;
  /** Until the user turns a page, the last is shown. */
  readonly followsEnd: boolean;
  readonly selected?: DetectionRow;
  readonly onSelect: (row: DetectionRow | undefined) => void;
}

/** The unit goes under the name, to keep the column narrow. */
function ColumnHeading({ text }: { text: string }): ReactNode {
  const [name, unit] = text.split(/ (?=\([^()]*\)$)/);
  return (
    <>
      {name} <small>{unit}</small>
    </>
  );
}

export function DetectionTable({
  columns,
  rows,
  showsBlock,
  followsEnd,
  selected,
  onSelect,
}: Props): ReactNode {
  const [turnedTo, turnTo] = useState<number>();
  const body = useRef<HTMLTableSectionElement>(null);
  const selectedAt = selected ? rows.indexOf(selected) : -1;
  const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1);
  const page =
    selectedAt >= 0
      ? Math.floor(selectedAt / PAGE_ROWS)
      : Math.min(lastPage, turnedTo ?? (followsEnd ? lastPage : 0));
  const shown = rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  useEffect(() => {
    if (selectedAt >= 0)
      body.current?.rows[selectedAt % PAGE_ROWS]?.cells[0].scrollIntoView({ block: 'nearest' });
  }, [selectedAt]);

  const turn = (by: number): void => {
    onSelect(undefined);
    turnTo(Math.max(0, Math.min(lastPage, page + by)));
  };
  const press = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.key === 'Escape') onSelect(undefined);
    if (step === undefined) return;
    event.preventDefault();
    const from = selectedAt >= 0 ? selectedAt : page * PAGE_ROWS - 1;
    onSelect(rows[Math.max(0, Math.min(rows.length - 1, from + step))]);
  };
  const hasVerdicts = rows.some(({ verdict }) => verdict);
  const places = [...columns.keys()].slice(showsBlock ? 0 : 1);
  const classes = columns.map((_, at) =>
    shown.every(({ cells }) => /^(-?\d[\d.e+-]*|–)$/.test(cells[at])) ? 'number' : undefined,
  );
  return (
    <>
      <div className="data-table detection-table">
        <table
          // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose rows can be selected is a grid
          role="grid"
          aria-label="Detections"
          aria-activedescendant={selectedAt >= 0 ? 'selected-detection' : undefined}
          tabIndex={0}
          onKeyDown={press}
        >
          <thead>
            <tr>
              {hasVerdicts && <th>Result</th>}
              {places.map((at) => (
                <th key={at} className={classes[at]}>
                  <ColumnHeading text={columns[at]} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={body}>
            {shown.map((row) => (
              <tr
                key={row.key}
                id={row === selected ? 'selected-detection' : undefined}
                aria-selected={row === selected}
                onClick={() => onSelect(row)}
              >
                {hasVerdicts && (
                  <td className="verdict-cell" title={row.target}>
                    {row.verdict && <b data-verdict={row.verdict}>{VERDICTS[row.verdict]}</b>} {row.target}
                  </td>
                )}
                {places.map((at) => (
                  <td key={at} className={classes[at]}>
                    {classes[at] ? row.cells[at].replace(/^-/, '−') : row.cells[at]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {lastPage > 0 && (
        <nav className="table-pages" aria-label="Pages of detections">
          Rows {page * PAGE_ROWS + 1} to {page * PAGE_ROWS + shown.length} of {rows.length}
          <IconButton label="Earlier rows" onClick={() => turn(-1)} icon={ChevronLeft} />
          <IconButton label="Later rows" onClick={() => turn(1)} icon={ChevronRight} />
        </nav>
      )}
    </>
  );
}
