import type { ReactNode } from 'react';
import { InputError } from '../../../../errors.ts';
import { formatUtc, parseUtc } from '../../../../formats/dates.ts';
import type { Change } from '../changes.ts';
import { ifValid, type Scene, valueAt } from '../scene.ts';
import { Entry } from './entry.tsx';

const CLOCK = /^([01]?\d|2[0-3])(?:[:.h]?([0-5]\d)(?::([0-5]\d))?)?$/;
const SLIDER_STEP_MIN = 15;

const twoDigits = (value: number | string): string => String(value).padStart(2, '0');
const setTime = (date: string, clock: string): Change[] => [[['time'], `${date}T${clock}Z`]];

function readClock(typed: string): string {
  const [, hour, minute = '00', second] = CLOCK.exec(typed.trim()) ?? [];
  if (hour === undefined) throw new InputError('Give a time from 00:00 to 23:59.');
  return [twoDigits(hour), minute, second].filter(Boolean).join(':');
}

export function TimeEntries({ scene }: { scene: Scene }): ReactNode {
  const time = ifValid(() => parseUtc(String(valueAt(scene.fields, ['time']))));
  const [date, clock] = time
    ? formatUtc(time)
        .replace(/(:00)?Z$/, '')
        .split('T')
    : [];
  const minutes = time ? 60 * time.getUTCHours() + time.getUTCMinutes() : 0;
  return (
    <>
      <Entry
        label="Date"
        type="date"
        path={['time']}
        isWide
        value={date ?? ''}
        changesFor={(typed) => {
          if (!/^[1-9]\d{3}-/.test(typed)) throw new InputError('Give a date with a year of four digits.');
          return setTime(typed, clock ?? '12:00');
        }}
      />
      <Entry
        label="Hour"
        unit="UTC"
        value={clock ?? ''}
        slider={{
          min: 0,
          max: 24 * 60 - SLIDER_STEP_MIN,
          step: SLIDER_STEP_MIN,
          value: minutes,
          textOf: (at) => `${twoDigits(Math.floor(at / 60))}:${twoDigits(at % 60)}`,
        }}
        changesFor={(typed) => {
          if (!date) throw new InputError('Give the date first.');
          return setTime(date, readClock(typed));
        }}
      />
    </>
  );
}
