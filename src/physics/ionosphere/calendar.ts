const MS_PER_DAY = 86_400_000;

const dayNumber = (time: Date): number => Math.floor(time.getTime() / MS_PER_DAY);

/** 1 January is 1. */
export function dayOfYear(time: Date): number {
  return dayNumber(time) - Date.UTC(time.getUTCFullYear(), 0, 0) / MS_PER_DAY;
}

export function hourOfDay(time: Date): number {
  return (24 * (time.getTime() - dayNumber(time) * MS_PER_DAY)) / MS_PER_DAY;
}

/** The year and its fraction at the start of the day. */
export function decimalYear(time: Date): number {
  const year = time.getUTCFullYear();
  return year + (dayOfYear(time) - 1) / dayOfYear(new Date(Date.UTC(year, 11, 31)));
}

export interface WeightedMonth {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly weight: number;
}

/** Monthly values belong to the 15th (February: the 14th). These are the two months around a date. */
export function monthsAround(time: Date): [WeightedMonth, WeightedMonth] {
  const middle = (offset: number): Date => {
    const month = time.getUTCMonth() + offset;
    return new Date(Date.UTC(time.getUTCFullYear(), month, month === 1 ? 14 : 15));
  };
  const [before, after] = time < middle(0) ? [middle(-1), middle(0)] : [middle(0), middle(1)];
  const share = (dayNumber(time) - dayNumber(before)) / (dayNumber(after) - dayNumber(before));
  const weighted = (date: Date, weight: number): WeightedMonth => ({
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    weight,
  });
  return [weighted(before, 1 - share), weighted(after, share)];
}
