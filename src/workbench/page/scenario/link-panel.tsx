/** The verdict on the selected ship, and the budget behind it. */
import { rounded } from '../../../quantities.ts';
import './link-panel.css';
import { CircleCheck, CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FieldProblem } from '../../../scenario/faults.ts';
import type { TextTable } from '../../../scenario/link-figures.ts';
import type { Budget, Channels } from '../../server/scenario/messages.ts';
import { saveCsv } from '../plots/save.ts';
import { SaveButtons } from '../plots/save-buttons.tsx';
import { pointBeam } from './changes.ts';
import { usePreview } from './preview-store.ts';
import { edit } from './scenario-store.ts';
import { isInBeam, type Scene, type SceneShip } from './scene.ts';

/** For a spreadsheet, where text that starts with a sign would have to be escaped. */
const cellOf = (text: string): string | number =>
  /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text.replace(/^[+=] /, '');

export function Table({ table: { title, caption, columns, rows } }: { table: TextTable }): ReactNode {
  return (
    <section className="scenario-table">
      <header>
        <h3>{title}</h3>
        <SaveButtons
          formats={{
            CSV: () =>
              saveCsv(
                columns,
                rows.map((row) => row.map(cellOf)),
                title,
              ),
          }}
        />
      </header>
      <div>
        <table aria-label={title} hidden={rows.length === 0}>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([label, ...cells]) => (
              <tr key={label} className={label.startsWith('=') ? 'total' : undefined}>
                <th scope="row">{label}</th>
                {cells.map((cell, index) => (
                  <td key={columns[index + 1]}>{cell.replace(/^-(?=\d)/, '−')}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="muted">{caption}</p>
    </section>
  );
}

export function Caution({ text, children }: { text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="scenario-caution">
      <TriangleAlert />
      <p>
        {text} {children}
      </p>
    </div>
  );
}

function Problems({ problems }: { problems: readonly FieldProblem[] }): ReactNode {
  return (
    <div className="scenario-verdict bad" role="alert">
      <h2>
        <CircleX /> The scenario has faults
      </h2>
      {problems.map(({ message, suggestion, place }) => (
        <p key={`${place?.line} ${message}`}>
          {place?.line !== undefined && <b>Line {place.line}: </b>}
          {message} {suggestion && <span className="scenario-advice">{suggestion}</span>}
        </p>
      ))}
    </div>
  );
}

function Verdict({ budget, channels }: { budget: Budget; channels?: Channels }): ReactNode {
  const { detectable, verdict, strongest, mufHz, shipName } = budget;
  const isFresh = usePreview(({ fresh }) => fresh.channels !== undefined);
  const betterHz = channels?.betterFrequencyHz;
  const figures = [
    ['SNR', strongest?.snrDb.toFixed(1), 'dB'],
    ['Over clutter', strongest?.scrDb.toFixed(1), 'dB'],
    ['Pd', strongest?.pd.toFixed(2), ''],
    ['MUF', mufHz && (mufHz / 1e6).toFixed(1), 'MHz'],
  ];
  return (
    <section className={detectable ? 'scenario-verdict good' : 'scenario-verdict bad'} aria-label="Verdict">
      <h2>
        {detectable ? <CircleCheck /> : <CircleX />} {detectable ? 'Detectable' : 'Not detectable'}
        <span>{shipName}</span>
      </h2>
      <dl>
        {figures.map(([label, value, unit]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {value ?? '–'} <small>{value && unit}</small>
            </dd>
          </div>
        ))}
      </dl>
      <p role="status">{verdict}</p>
      <p className="scenario-result" data-stale={!isFresh}>
        {channels?.verdict}{' '}
        {betterHz && (
          <button
            type="button"
            className="scenario-link"
            disabled={!isFresh}
            onClick={() => edit(() => [[['transmitter', 'frequencyHz'], betterHz]])}
          >
            Use {betterHz / 1e6} MHz
          </button>
        )}
      </p>
    </section>
  );
}

interface Props {
  readonly scene: Scene;
  readonly selected?: SceneShip;
  /** Shown under the budget. */
  readonly figure: ReactNode;
  /** Shown under the verdict. */
  readonly children: ReactNode;
}

export function LinkPanel({ scene, selected, figure, children }: Props): ReactNode {
  const { problems, setting, budget, channels, noLink } = usePreview(({ parts }) => parts);
  const isFresh = usePreview(({ fresh }) => (fresh.budget ?? fresh.noLink) !== undefined);
  if (problems) return <Problems problems={problems} />;
  const bearingDeg = selected && !isInBeam(scene, selected) ? selected.state?.bearingDeg : undefined;
  return (
    <>
      <div className="scenario-result" data-stale={!isFresh}>
        {budget ? (
          <Verdict budget={budget} channels={channels} />
        ) : (
          <p className="scenario-verdict">{noLink ?? 'Tracing rays…'}</p>
        )}
        {budget?.warnings.map((text) => (
          <Caution key={text} text={text} />
        ))}
        {budget && bearingDeg !== undefined && (
          <button
            type="button"
            className="scenario-aim"
            onClick={() => edit((now) => pointBeam(now.scene, rounded(bearingDeg, 2)))}
          >
            Point the beam at this ship
          </button>
        )}
      </div>
      {children}
      <div className="scenario-result" data-stale={!isFresh}>
        {budget?.tables.map((table) => (
          <Table key={table.title} table={table} />
        ))}
        <dl className="scenario-facts">
          {channels?.facts.map(([label, text]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      </div>
      {channels && figure}
      {setting?.warnings.map((text) => (
        <Caution key={text} text={text} />
      ))}
    </>
  );
}
