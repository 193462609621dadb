/** Control characters, which steer a terminal, and the marks that turn the rest of a line round. */
const STEERING = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text that a terminal can only show. The escapes are those of JSON, so JSON keeps its meaning. */
export function printable(text: string): string {
  return text.replace(STEERING, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The same for a cell of a table, which must also keep to its line. */
export function printableLine(text: string): string {
  return printable(text.replace(/[\n\t]+/g, ' '));
}

/** For a cell of CSV. Many spreadsheets split at semicolons or tabs as well, and would start a formula after one. */
export function spreadsheetText(text: string): string {
  return printable(text).replace(/(?<=[;\t\n]|^ )[ "]{0,99}(?=[=+@-])/g, "$&'");
}
