/** A labelled control that edits the scenario as it is typed in, and shows what is wrong beneath it. */
import { type ReactNode, useId, useRef, useState } from 'react';
import { InputError } from '../../../../errors.ts';
import type { JsonPath } from '../../../../formats/json-document.ts';
import type { Change } from '../changes.ts';
import { usePreview } from '../preview-store.ts';
import { type EditContext, edit, newGesture, useScenario } from '../scenario-store.ts';

interface Labelled {
  readonly label: string;
  readonly help?: string;
  /** The server's complaints about this field are shown here. */
  readonly path?: JsonPath;
  readonly isWide?: boolean;
}

interface EntryProps extends Labelled {
  readonly value: string;
  readonly unit?: string;
  readonly placeholder?: string;
  readonly type?: 'date';
  readonly isDisabled?: boolean;
  /** Its positions are typed in as `textOf` gives them. */
  readonly slider?: {
    readonly min: number;
    readonly max: number;
    readonly step: number;
    readonly value: number;
    textOf?(position: number): string;
  };
  /** Throws an InputError to refuse the text. */
  changesFor(typed: string, now: EditContext): Change[];
}

export function useProblemAt(path?: JsonPath): string | undefined {
  return usePreview(
    ({ parts }) => path && parts.problems?.find(({ field }) => field?.join('.') === path.join('.'))?.message,
  );
}

export function Complaint({ id, text }: { id?: string; text?: string }): ReactNode {
  return (
    text && (
      <p id={id} className="scenario-complaint" role="alert">
        {text}
      </p>
    )
  );
}

export function Entry(props: EntryProps): ReactNode {
  const { label, help, path, isWide, value, unit, placeholder, type, isDisabled, slider, changesFor } = props;
  const id = useId();
  const gesture = useRef('');
  // What was typed stands until something else changes the document.
  const [draft, setDraft] = useState<{ typed: string; text?: string; refusal?: string }>();
  const current = useScenario(({ history }) => (draft?.text === history.text ? draft : undefined));
  const problem = useProblemAt(path);
  const kept = value && ` It stays ${[value, unit].filter(Boolean).join(' ')}.`;
  const complaint = current?.refusal ? current.refusal + kept : problem;

  function take(typed: string): void {
    let refusal: string | undefined;
    edit((now) => {
      try {
        return changesFor(typed, now);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // This also takes back what the first digits of the refused text had set.
        refusal = error.message;
        return [];
      }
    }, gesture.current);
    setDraft({ typed, refusal, text: useScenario.getState().history.text });
  }

  function begin(): void {
    gesture.current = newGesture();
  }

  return (
    <div className={isWide || slider ? 'scenario-field wide' : 'scenario-field'} title={help}>
      <label htmlFor={id}>{label}</label>
      <div className="scenario-controls">
        <span className="scenario-box">
          <input
            id={id}
            type={type ?? 'text'}
            value={current?.typed ?? value}
            placeholder={placeholder}
            disabled={isDisabled}
            spellCheck={false}
            autoComplete="off"
            aria-invalid={complaint !== undefined}
            aria-describedby={`${id}-unit ${id}-complaint`}
            style={unit ? { paddingRight: `${12 + 7 * unit.length}px` } : undefined}
            onFocus={begin}
            onChange={({ target }) => take(target.value)}
            onBlur={() => current?.refusal === undefined && setDraft(undefined)}
            onKeyDown={({ key }) => key === 'Escape' && setDraft(undefined)}
          />
          {unit && <span id={`${id}-unit`}>{unit}</span>}
        </span>
        {slider && (
          <input
            type="range"
            aria-label={`${label} slider`}
            aria-valuetext={`${value || placeholder} ${unit ?? ''}`}
            {...{ min: slider.min, max: slider.max, step: slider.step, value: slider.value }}
            onPointerDown={begin}
            onFocus={begin}
            onChange={({ target }) => take(slider.textOf?.(target.valueAsNumber) ?? target.value)}
          />
        )}
      </div>
      <Complaint id={`${id}-complaint`} text={complaint} />
    </div>
  );
}

interface ChoiceProps extends Labelled {
  readonly value: string;
  readonly options: readonly (readonly [value: string, text: string])[];
  changesFor(chosen: string): Change[];
}

export function Choice({ label, help, path, isWide, value, options, changesFor }: ChoiceProps): ReactNode {
  const id = useId();
  const problem = useProblemAt(path);
  const isOffered = options.some(([offered]) => offered === value);
  return (
    <div className={isWide ? 'scenario-field wide' : 'scenario-field'} title={help}>
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={value}
        aria-invalid={problem !== undefined}
        onChange={({ target }) => edit(() => changesFor(target.value))}
      >
        {!isOffered && <option disabled>{value}</option>}
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
      <Complaint text={problem} />
    </div>
  );
}
