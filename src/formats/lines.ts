import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

export function checkLineCount(count: number, source: string): void {
  if (count <= LIMITS.tableLines) return;
  throw new InputError(
    `${source}: a table may have ${LIMITS.tableLines} lines. Keep only those that are needed.`,
  );
}

/** The lines of a table or a listing, once it is known to be text and within the limits. */
export function linesOf(
  text: string,
  source: string,
  mostCharacters: number = LIMITS.tableLineCharacters,
): string[] {
  if (text.includes('\0'))
    throw new InputError(`${source}: it is not a text file. Save it as CSV or plain text.`);
  const lines = text.split('\n', LIMITS.tableLines + 2);
  checkLineCount(lines.length - Number(lines.at(-1) === ''), source);
  const long = lines.findIndex((line) => line.length > mostCharacters);
  if (long >= 0) throw new InputError(`${source}:${long + 1}: a line may have ${mostCharacters} characters.`);
  return lines;
}
