import { type ReactNode, useMemo, useState } from 'react';
import { domainOf, type Interval } from '../../../report/scales.ts';
import type { HeatmapFigure, LinesFigure } from '../../../runtime/figures.ts';

interface Props {
  readonly label: string;
  /** What holds while the field is empty. */
  readonly usual: number;
  readonly onChange: (value: number | undefined) => void;
}

/** One end of a colour scale. */
function LimitField({ label, usual, onChange }: Props): ReactNode {
  const [text, setText] = useState('');
  return (
    <input
      type="number"
      step="any"
      className="plot-limit"
      aria-label={label}
      title={label}
      placeholder={String(Math.abs(usual) >= 10 ? Math.round(usual) : Number(usual.toPrecision(2)))}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        onChange(Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : undefined);
      }}
    />
  );
}

/** The figure with the ends of its colour scale that the user has set, and the fields that set them. */
export function useColorLimits(
  figure: LinesFigure | HeatmapFigure,
): [LinesFigure | HeatmapFigure, ReactNode] {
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
