/** Any figure, filling its parent, with buttons that save it. */
import './plots.css';
import { CircleHelp, House, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, useId, useMemo, useState } from 'react';
import { domainOf, type Interval } from '../../../report/scales.ts';
import { drawTable } from '../../../report/table.ts';
import type { Figure, HeatmapFigure, LinesFigure } from '../../../runtime/figures.ts';
import { LimitField } from './limit-field.tsx';
import { ZOOM_STEP } from './navigator.ts';
import { PLOT_HELP } from './plot-keys.ts';
import { type OnPick, PlotSurface } from './plot-surface.tsx';
import { SaveFigure } from './save-buttons.tsx';
import { type Plot, type PlotOptions, usePlot } from './use-plot.ts';

export interface FigureViewProps extends PlotOptions {
  readonly figure: Figure;
  /** The drawing of a map of the Earth, which only the server can make. */
  readonly svg?: string;
  /** In place of the title. */
  readonly heading?: ReactNode;
  readonly onPick?: OnPick;
}

function Heading({ figure, heading }: FigureViewProps): ReactNode {
  return <div className="figure-heading">{heading ?? <h3 title={figure.title}>{figure.title}</h3>}</div>;
}

export function IconButton(props: { label: string; onClick: () => void; children: ReactNode }): ReactNode {
  const { label, ...rest } = props;
  return <button type="button" className="quiet icon" aria-label={label} title={label} {...rest} />;
}

function ViewButtons({ plot, mark }: { plot: Plot } & PlotOptions): ReactNode {
  const helpId = useId();
  const zoom = (factor: number): void =>
    plot.setView(plot.navigator?.zoomed(factor, plot.reading?.point ?? mark));
  return (
    <span className="view-buttons">
      <IconButton label="Zoom in" onClick={() => zoom(1 / ZOOM_STEP)}>
        <ZoomIn />
      </IconButton>
      <IconButton label="Zoom out" onClick={() => zoom(ZOOM_STEP)}>
        <ZoomOut />
      </IconButton>
      <IconButton label="Show all" onClick={() => plot.setView({})}>
        <Scan />
      </IconButton>
      <IconButton label="First view" onClick={() => plot.setView(undefined)}>
        <House />
      </IconButton>
      <button
        type="button"
        className="quiet icon"
        aria-label="How to use plots"
        title="How to use plots"
        popoverTarget={helpId}
      >
        <CircleHelp />
      </button>
      <div id={helpId} popover="auto" className="plot-help data-table">
        <table>
          <thead>
            <tr>
              <th>In a plot</th>
              <th>Pointer</th>
              <th>Keys</th>
            </tr>
          </thead>
          <tbody>
            {PLOT_HELP.map(([action, pointer, keys]) => (
              <tr key={action}>
                <td>{action}</td>
                <td>{pointer}</td>
                <td>{keys}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </span>
  );
}

/** The figure with the ends of its colour scale that the user has set, and the fields that set them. */
function useColorLimits(figure: LinesFigure | HeatmapFigure): [LinesFigure | HeatmapFigure, ReactNode] {
  const [low, setLow] = useState<number>();
  const [high, setHigh] = useState<number>();
  return useMemo(() => {
    if (figure.kind === 'lines') return [figure, undefined];
    const usual = domainOf(figure.color, [figure.values]);
    const wanted: Interval = [low ?? usual[0], high ?? usual[1]];
    const fields = (
      <span className="plot-limits">
        Colours
        <LimitField label="Bottom of the colour scale" usual={usual[0]} onChange={setLow} />
        to
        <LimitField label="Top of the colour scale" usual={usual[1]} onChange={setHigh} />
      </span>
    );
    return [
      { ...figure, color: { ...figure.color, domain: wanted[0] < wanted[1] ? wanted : usual } },
      fields,
    ];
  }, [figure, low, high]);
}

function InteractiveFigure(props: FigureViewProps & { figure: LinesFigure | HeatmapFigure }): ReactNode {
  const { mark, onPick } = props;
  const [figure, limitFields] = useColorLimits(props.figure);
  const plot = usePlot(figure, props);
  return (
    <figure className="figure-view" aria-label={figure.title}>
      <header>
        <Heading {...props} />
        <ViewButtons plot={plot} mark={mark} />
        <SaveFigure figure={figure} svg={plot.navigator?.drawing.standaloneSvg} />
      </header>
      <PlotSurface plot={plot} label={figure.title} mark={mark} onPick={onPick} />
      <footer>
        <output aria-label="Cursor" hidden={!plot.reading}>
          {plot.reading?.parts.join(' · ')}
        </output>
        <p hidden={!!plot.reading} title={figure.caption}>
          {figure.caption ?? 'Point to read a value. Turn the wheel to zoom, and drag to pan.'}
        </p>
        {limitFields}
      </footer>
    </figure>
  );
}

function StillFigure(props: FigureViewProps): ReactNode {
  const { figure, svg } = props;
  const markup = useMemo(
    () => (figure.kind === 'table' ? drawTable(figure).source : (svg ?? '')),
    [figure, svg],
  );
  return (
    <figure className="figure-view" aria-label={figure.title}>
      <header>
        <Heading {...props} />
        <SaveFigure figure={figure} svg={svg === undefined ? undefined : () => svg} />
      </header>
      <div
        className={figure.kind === 'table' ? 'data-table' : 'still-drawing'}
        tabIndex={figure.kind === 'table' ? 0 : undefined}
        dangerouslySetInnerHTML={{ __html: markup }}
      />
      {figure.caption && (
        <footer>
          <p title={figure.caption}>{figure.caption}</p>
        </footer>
      )}
    </figure>
  );
}

export function FigureView(props: FigureViewProps): ReactNode {
  const { figure } = props;
  if (figure.kind === 'table' || figure.kind === 'geo') return <StillFigure {...props} />;
  return <InteractiveFigure key={figure.kind} {...props} figure={figure} />;
}
