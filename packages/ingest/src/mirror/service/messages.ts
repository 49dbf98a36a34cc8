const MAX_MESSAGE_LENGTH = 1000;

const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
  nbsp: ' ',
};

/** The message of a VOTable that reports an error in place of a table. The document need not be well formed. */
export function errorInVotable(head: string): string | undefined {
  const [beforeRows = ''] = head.split(/<(?:\w+:)?TABLE\b/, 1);
  const report = /<(?:\w+:)?INFO\s[^<>]*value=["']ERROR["'][^<>]*>([^]*)/.exec(beforeRows);
  if (!report) return undefined;
  const [message = ''] = report[1]?.split(/<\/(?:\w+:)?INFO>/, 1) ?? [];
  // nexsciTAP escapes its database's messages twice.
  return textOfMarkup(message.replace(/&amp;(lt|gt);/g, '&$1;'));
}

/** What a page of HTML, XML or plain text says, as one line. */
export function messageIn(head: string): string {
  return errorInVotable(head) ?? (/^\s*</.test(head) ? textOfMarkup(head) : oneLine(head));
}

/** The text without what would move a terminal's cursor, and cut to a readable length. */
export function oneLine(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > MAX_MESSAGE_LENGTH ? `${line.slice(0, MAX_MESSAGE_LENGTH)}…` : line;
}

function textOfMarkup(markup: string): string {
  const pieces = /<!\[CDATA\[([^]*?)\]\]>|<(script|style)\b[^]*?(?:<\/\2>|$)|<[^<>]*>|&(#?\w+);/gi;
  return oneLine(
    markup.replace(pieces, (whole, literal?: string, _?: string, entity?: string) =>
      entity === undefined ? (literal ?? ' ') : (characterOf(entity) ?? whole),
    ),
  );
}

function characterOf(entity: string): string | undefined {
  if (!entity.startsWith('#'))
    return Object.hasOwn(ENTITIES, entity) ? ENTITIES[entity] : undefined;
  // With a 0 before it, `x27` is a hexadecimal number.
  const code = Number(`0${entity.slice(1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}
