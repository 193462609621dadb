/** HTML and SVG as strings. Plain text cannot reach the output without being escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

const escapeText = (text: string): string =>
  text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    // XML forbids control characters, even as references.
    .replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');

function sourceOf(content: Content): string {
  if (content === undefined) return '';
  if (content instanceof Markup) return content.source;
  return Array.isArray(content) ? content.map(sourceOf).join('') : escapeText(String(content));
}

/** Numbers in attributes are pixels, and are rounded to a hundredth. */
export function tag(name: string, attributes: Attributes, ...children: Content[]): Markup {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? Math.round(value * 100) / 100 : escapeText(value)}"`;
  });
  return new Markup(`<${name}${written.join('')}>${sourceOf(children)}</${name}>`);
}
