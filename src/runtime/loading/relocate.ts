import { existsSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { applyEdits, type Edit, type JSONPath, visit } from 'jsonc-parser';
import { mayAccess } from '../../confinement.ts';
import { isRecord, parseJsonDocument } from '../../formats/json-document.ts';
import { SHIPPED_REFERENCE } from '../../formats/schema-reference.ts';
import { isExpression } from './expression.ts';

/**
 * The text of a flowgraph that is copied from one folder to another, with its comments, and with its relative
 * paths leading to the same files. A variable has no type, so a path is known by its look: it starts with ./
 * or ../, or names a file that exists. A sink's path stays, or the copy would overwrite the original's output.
 */
export function relocateFlowgraph(text: string, file: string, from: string, to: string): string {
  const { value } = parseJsonDocument(text, file);
  const blocks = isRecord(value) && isRecord(value.blocks) ? value.blocks : {};
  const mayHoldInput = ([section, id]: JSONPath): boolean => {
    const block = blocks[id];
    if (section === 'blocks') return !(isRecord(block) && String(block.type).endsWith('-sink'));
    return (
      section === 'variables' ||
      section === 'plugins' ||
      (section === '$schema' && !SHIPPED_REFERENCE.test(text))
    );
  };
  const move = (path: string): string => {
    const target = resolve(from, path);
    const isPath =
      /^\.\.?[/\\]/.test(path) || (/\w[./\\]/.test(path) && mayAccess(target, 'read') && existsSync(target));
    if (!isPath || isAbsolute(path)) return path;
    const way = relative(to, target);
    const moved =
      isAbsolute(way) || way.length > target.length ? target : way.replace(/^(?!\.\.[/\\])/, './');
    return moved.replaceAll(sep, '/');
  };
  const moveQuoted = (quoted: string): string => {
    const path = quoted.slice(1, -1);
    return `${quoted[0]}${move(path) === path ? path : move(path).replaceAll(quoted[0], '\\$&')}${quoted[0]}`;
  };
  const edits: Edit[] = [];
  visit(text, {
    onLiteralValue(literal: unknown, offset, length, _line, _column, pathOf) {
      if (typeof literal !== 'string' || !mayHoldInput(pathOf())) return;
      const moved = isExpression(literal) ? literal.replace(/'[^']*'|"[^"]*"/g, moveQuoted) : move(literal);
      if (moved !== literal) edits.push({ offset, length, content: JSON.stringify(moved) });
    },
  });
  return from === to ? text : applyEdits(text, edits);
}
