/** The files of a sweep, laid out in a worker's scratch folder as they lie on the sweep's own machine. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdits, type Edit, visit } from 'jsonc-parser';
import { InputError } from '../../errors.ts';
import { isRecord } from '../../formats/json-document.ts';
import { decodeText } from '../../formats/text.ts';
import { isExpression } from '../../runtime/loading/expression.ts';

const ABSOLUTE = /^([a-z]:)?[/\\]/i;
const HOME = /^~(?=[/\\])/;

/** Relative paths work as they are. Absolute ones are rewritten, but only if what they name came along. */
export class Mirror {
  constructor(
    readonly root: string,
    readonly home: string,
  ) {}

  /** Always inside the root. */
  pathOf(theirs: string): string {
    const parts = theirs.replace(/^([a-z]):/i, '$1').split(/[/\\]/);
    if (ABSOLUTE.test(theirs) && !parts.includes('..') && !theirs.includes('\0'))
      return join(this.root, ...parts);
    throw new InputError(`it names the path ${theirs}, which could lead out of its folder`);
  }

  /** A JSON value, with its absolute paths leading to the copies. */
  redirected(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.redirected(item));
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.redirected(member)]));
    if (typeof value !== 'string') return value;
    if (/^\s*[[{]/.test(value)) return this.redirectedJson(value);
    if (!isExpression(value)) return this.#redirectedPath(value);
    return value.replace(
      /'[^']*'|"[^"]*"/g,
      (quoted) => quoted[0] + this.#redirectedPath(quoted.slice(1, -1)) + quoted[0],
    );
  }

  redirectedJson(text: string): string {
    const edits: Edit[] = [];
    visit(text, {
      onLiteralValue: (literal: unknown, offset, length, _line, _column, pathOf) => {
        const moved =
          typeof literal === 'string' && pathOf()[0] !== 'plugins' ? this.redirected(literal) : literal;
        if (moved !== literal) edits.push({ offset, length, content: JSON.stringify(moved) });
      },
    });
    return applyEdits(text, edits);
  }

  /** Undefined where a file needs no change. Only flowgraphs and scenarios name others by a path. */
  redirectedFile(path: string, bytes: Buffer): string | undefined {
    const isJson =
      /\.jsonc?$/i.test(path) || /^\s*(\{\s*["/]|\/[/*])/.test(decodeText(bytes.subarray(0, 64)));
    if (!isJson || /\.sigmf-\w+$/i.test(path)) return undefined;
    const text = decodeText(bytes);
    const moved = this.redirectedJson(text);
    return moved === text ? undefined : moved;
  }

  #redirectedPath(text: string): string {
    const theirs = text.replace(HOME, () => this.home);
    if (!ABSOLUTE.test(theirs) || theirs.length < 2) return text;
    const ours = join(this.root, theirs.replace(/^([a-z]):/i, '$1').replaceAll('\\', '/'));
    // A SigMF recording may be named without its extension.
    const isCarried = ours.startsWith(this.root) && [ours, `${ours}.sigmf-meta`].some(existsSync);
    return isCarried ? ours.replaceAll('\\', '/') : text;
  }
}
