/** Between what a user types in a field and the JSON source of its value. */
import { getNodeValue, type Node } from 'jsonc-parser';
import type { ParamSchema } from '../../runtime/params.ts';
import { elementsOf, parse, sourceOf } from './json-text.ts';

const POWERS: Readonly<Record<string, number>> = { n: -9, u: -6, µ: -6, m: -3, k: 3, M: 6, G: 9 };

const typesOf = ({ type }: ParamSchema): string[] => (type ? [type].flat() : []);

/** A number keeps its spelling where JSON allows it. Hertz and seconds may have a prefix, as in 6M or 2 ms. */
function numberSource(typed: string, unit?: string): string | undefined {
  const [, digits, rest] =
    typed.replace('−', '-').match(/^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/i) ?? [];
  if (digits === undefined || !Number.isFinite(Number(digits))) return undefined;
  const plain = parse(digits) ? digits : String(Number(digits));
  const prefix = unit && rest.endsWith(unit) ? rest.slice(0, -unit.length) : rest;
  if (prefix === '') return plain;
  const power = (unit === 'Hz' || unit === 's') && Object.hasOwn(POWERS, prefix) ? POWERS[prefix] : undefined;
  return power === undefined || /e/i.test(plain) ? undefined : `${plain}e${power}`;
}

/** Nothing for an empty field. What cannot be read is kept as text, so that the check explains it. */
export function sourceFromTyped(typed: string, schema: ParamSchema): string | undefined {
  const trimmed = typed.trim();
  const types = typesOf(schema);
  if (trimmed === '') return undefined;
  if (trimmed.startsWith('=')) return JSON.stringify(trimmed);
  if (types.join() === 'string') return JSON.stringify(typed);
  if (types.includes('array')) {
    const items = trimmed.replace(/^\[|\]$/g, '').split(/[,;]/.test(trimmed) ? /[,;]/ : /\s+/);
    return `[${items.flatMap((item) => sourceFromTyped(item, schema.items ?? {}) ?? []).join(', ')}]`;
  }
  const literal = parse(trimmed);
  const isLiteral = literal?.length === trimmed.length && literal.type !== 'number';
  return numberSource(trimmed, schema.unit) ?? (isLiteral ? trimmed : JSON.stringify(typed));
}

export function typedFromNode(text: string, node: Node | undefined, schema: ParamSchema): string {
  if (!node) return '';
  const source = sourceOf(text, node);
  if (node.type === 'string') {
    const isPlain =
      typesOf(schema).length > 0 || sourceFromTyped(node.value, schema) === JSON.stringify(node.value);
    return isPlain ? node.value : source;
  }
  if (node.type === 'array' && schema.items) {
    return elementsOf(node)
      .map((item) => typedFromNode(text, item, schema.items ?? {}))
      .join(', ');
  }
  return /[\r\n]/.test(source) ? JSON.stringify(getNodeValue(node)) : source;
}
