/** What the commands about a place and a time share. */
import { InvalidArgumentError } from 'commander';
import { InputError } from '../errors.ts';
import { parseLatitudeDeg, parseLongitudeDeg } from '../formats/coordinates.ts';
import { parseUtc } from '../formats/dates.ts';

export const DATA_HELP = 'the folder of coefficient files (default: SKYWAVE_DATA, or a per-user folder)';

/** Lets Commander put the flag's name before the parser's message. */
function forFlag<Value>(parser: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parser(text);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
    }
  };
}

export const parseUtcFlag = forFlag(parseUtc);
export const parseLatitudeFlag = forFlag(parseLatitudeDeg);
export const parseLongitudeFlag = forFlag(parseLongitudeDeg);
