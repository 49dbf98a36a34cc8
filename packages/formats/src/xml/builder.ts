/** Text that is XML already. Only this file makes it, so all other text gets escaped. */
class Markup {
  constructor(readonly xml: string) {}
}

export type { Markup };

type Attributes = Readonly<Record<string, string | number | boolean | null | undefined>>;
type Content = Markup | string | number | false | null | undefined | readonly Content[];

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  ']]>': ']]&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** XML 1.0 cannot hold these in any form. */
const FORBIDDEN = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Escapes no more than it must, since astroquery shows messages without decoding them. */
export function escapeText(text: string, substitute = '\uFFFD'): string {
  return text
    .replace(FORBIDDEN, substitute)
    .replace(/[&<\r]|]]>/g, (found) => ENTITIES[found] ?? found);
}

export function startTag(name: string, attributes: Attributes = {}): string {
  const written = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined || value === null) return [];
    return ` ${key}="${escapeText(String(value)).replace(/["\t\n]/g, (found) => ENTITIES[found] ?? found)}"`;
  });
  return `<${name}${written.join('')}>`;
}

/** An element. Attributes without a value and content that is false or missing are left out. */
export function element(name: string, attributes: Attributes = {}, ...content: Content[]): Markup {
  const children = flatten(content);
  const start = startTag(name, attributes);
  if (children.length === 0) return new Markup(`${start.slice(0, -1)}/>`);
  // White space is safe only between elements.
  const gap = children.every((child) => child instanceof Markup) ? '\n' : '';
  const inner = children.map((child) => (child instanceof Markup ? child.xml : escapeText(child)));
  return new Markup([start, ...inner, `</${name}>`].join(gap));
}

/** An element around a text, or nothing if there is no text. */
export function optionalElement(
  name: string,
  text: string | number | null | undefined,
): Markup | undefined {
  return text === undefined || text === null || text === '' ? undefined : element(name, {}, text);
}

export function xmlDocument(root: Markup): string {
  return `${XML_DECLARATION}${root.xml}\n`;
}

function flatten(content: Content): (Markup | string)[] {
  if (content === undefined || content === null || content === false) return [];
  if (content instanceof Markup) return [content];
  return typeof content === 'object' ? content.flatMap(flatten) : [String(content)];
}
