/** Any figure, filling its parent, with buttons that save it. */
import './plots.css';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { causeOf } from '../../../errors.ts';
import { drawTable } from '../../../report/table.ts';
import type { Figure, GeoFigure, HeatmapFigure, LinesFigure, TableFigure } from '../../../runtime/figures.ts';
import { call } from '../api.ts';
import { notify } from '../store.ts';
import { useColorLimits } from './color-limits.tsx';
import { type OnPick, PlotSurface } from './plot-surface.tsx';
import { SaveFigure } from './save-buttons.tsx';
import { type PlotOptions, usePlot } from './use-plot.ts';
import { useSize } from './use-size.ts';
import { ViewButtons } from './view-buttons.tsx';

const HINT = 'Point to read a value, scroll to zoom, drag to pan.';
/** While the window is being resized, only its last size is drawn. */
const SETTLING_MS = 80;

export interface FigureViewProps extends PlotOptions {
  readonly figure?: Figure;
  /** In place of the title. It stays, and keeps the focus, when the figure changes. */
  readonly heading?: ReactNode;
  readonly onPick?: OnPick;
  /** Shown while there is no figure. */
  readonly children?: ReactNode;
}

interface BodyProps<Kind> extends Omit<FigureViewProps, 'figure'> {
  readonly figure: Kind;
  readonly inHeader: (buttons: ReactNode) => ReactNode;
}

function PlotBody({ inHeader, ...props }: BodyProps<LinesFigure | HeatmapFigure>): ReactNode {
  const { mark, onPick } = props;
  const [figure, limitFields] = useColorLimits(props.figure);
  const plot = usePlot(figure, props);
  return (
    <>
      {inHeader(
        <>
          <ViewButtons plot={plot} mark={mark} />
          <SaveFigure figure={figure} svg={plot.navigator?.drawing.standaloneSvg} />
        </>,
      )}
      <PlotSurface plot={plot} label={figure.title} mark={mark} onPick={onPick} />
      <footer>
        <output aria-label="Cursor" hidden={!plot.reading}>
          {plot.reading?.parts.join(' · ')}
        </output>
        <p hidden={!!plot.reading} title={figure.caption}>
          {figure.caption ?? HINT}
        </p>
        {limitFields}
      </footer>
    </>
  );
}

function Caption({ text }: { text?: string }): ReactNode {
  return (
    text && (
      <footer>
        <p title={text}>{text}</p>
      </footer>
    )
  );
}

function TableBody({ figure, inHeader }: BodyProps<TableFigure>): ReactNode {
  const { source } = useMemo(() => drawTable(figure), [figure]);
  return (
    <>
      {inHeader(<SaveFigure figure={figure} />)}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it */}
      <div className="data-table" tabIndex={0} dangerouslySetInnerHTML={{ __html: source }} />
      <Caption text={figure.caption} />
    </>
  );
}

/** The server draws it, since it has the coastlines. */
function GeoBody({ figure, inHeader }: BodyProps<GeoFigure>): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [svg, setSvg] = useState<string>();
  useEffect(() => {
    const leaving = new AbortController();
    const fail = (error: unknown): unknown => leaving.signal.aborted || notify(causeOf(error), 'error');
    const draw = (): unknown =>
      size && call('plots/geo', { figure, ...size }, leaving.signal).then(setSvg, fail);
    const timer = setTimeout(draw, SETTLING_MS);
    return () => {
      clearTimeout(timer);
      leaving.abort();
    };
  }, [figure, size]);
  return (
    <>
      {inHeader(<SaveFigure figure={figure} svg={svg === undefined ? undefined : () => svg} />)}
      <div ref={element} className="geo-drawing" dangerouslySetInnerHTML={{ __html: svg ?? '' }} />
      <Caption text={figure.caption} />
    </>
  );
}

export function FigureView({ figure, heading, children, ...options }: FigureViewProps): ReactNode {
  const [tools, setTools] = useState<HTMLElement | null>(null);
  const inHeader = (buttons: ReactNode): ReactNode => tools && createPortal(buttons, tools);
  function body(): ReactNode {
    if (!figure) return children;
    if (figure.kind === 'table') return <TableBody {...{ figure, inHeader }} />;
    if (figure.kind === 'geo') return <GeoBody {...{ figure, inHeader }} />;
    return <PlotBody key={figure.kind} {...{ ...options, figure, inHeader }} />;
  }
  return (
    <figure className="figure-view" aria-label={figure?.title}>
      <header>
        <div className="figure-heading">{heading ?? <h3 title={figure?.title}>{figure?.title}</h3>}</div>
        <div ref={setTools} className="figure-tools" />
      </header>
      {body()}
    </figure>
  );
}
