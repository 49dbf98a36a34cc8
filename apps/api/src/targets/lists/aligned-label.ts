// Words alone do not show where `Terzan 7` ends below the two columns `ID  Name`. Their places do.

import { kindOf } from './angle-cells';

/** Words with single spaces between them. */
const PIECE = /\S+(?: \S+)*/g;

/**
 * What stands below a title, in a list whose columns are lined up with spaces. If nothing does,
 * it is the line's first piece. Undefined if the line is not lined up so.
 */
export function labelBelow(title: string, heading: string, line: string): string | undefined {
  const titles = [...heading.matchAll(PIECE)];
  const place = titles.findIndex(([text]) => text === title);
  if (place < 0 || (heading + line).includes('\t')) return undefined;
  const [start = 0, end = Infinity] = [titles[place]?.index, titles[place + 1]?.index];
  const pieces = [...line.matchAll(PIECE)];
  const below = pieces.filter(({ index, 0: text }) => index < end && index + text.length > start);
  const [piece] = below.length > 0 ? below : pieces;
  if (!piece || below.length > 1 || kindOf(piece[0])) return undefined;
  const isLinedUp = piece.index === (below.length > 0 ? start : titles[0]?.index);
  return isLinedUp && piece.index + piece[0].length < end ? piece[0] : undefined;
}
