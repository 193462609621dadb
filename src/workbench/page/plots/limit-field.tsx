import { type ReactNode, useState } from 'react';

interface Props {
  readonly label: string;
  /** What holds while the field is empty. */
  readonly usual: number;
  readonly onChange: (value: number | undefined) => void;
}

/** One end of a colour scale. */
export function LimitField({ label, usual, onChange }: Props): ReactNode {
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
