import { invalid, quoted } from '../../errors';
import { plain } from './columns';

/** Tells whether a row or a user already has this program. */
export type IsKnown = (program: string) => boolean;

const MAX_PROGRAM_LENGTH = 200;

const NOTHING = /^(|[-–—]+|n\/?a|none|null)$/i;

/** Spreadsheets write TRUE and FALSE in their user's language. */
const YES = /^(y|yes|t|true|1|x|✓|✔|ja|wahr|oui|vrai|s[ií]|verdadero|vero)$/i;
const NO = /^(n|no|f|false|0|nein|falsch|non|faux|falso)$/i;

const PI = /^(pi|principalinvestigator)$/;
const MEMBER = /^(member|coi|coinvestigator|collaborator|observer|student)$/;

/** The programs in a cell, which commas, semicolons, bars or line breaks part. */
export function readPrograms(cell: string, isKnown: IsKnown): string[] {
  if (isKnown(cell)) return [cell];
  const parts = cell.split(/[,;|\r\n]/).map((part) => part.trim());
  const programs = parts
    .filter((part) => isKnown(part) || !NOTHING.test(part))
    .flatMap((part) => partAtSpaces(part, isKnown));
  const odd = programs.find((name) => name.length > MAX_PROGRAM_LENGTH || /\p{C}/u.test(name));
  if (odd !== undefined)
    throw invalid(
      `${quoted(odd)} cannot name a program. It has an invisible character, or more than ${MAX_PROGRAM_LENGTH} characters.`,
    );
  return programs;
}

/** A wrong guess would show somebody another program's rows, so only clear cases are settled. */
function partAtSpaces(text: string, isKnown: IsKnown): string[] {
  const words = text.split(/\s+/);
  if (words.length === 1 || isKnown(text)) return [text];
  const shapes = new Set(words.map((word) => word.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0')));
  const areCodes = shapes.size === 1 && /\d/.test(text) && /\p{L}/u.test(text);
  if (areCodes || words.every(isKnown)) return words;
  throw invalid(
    `${quoted(text)} may be one program or several. Put commas between several. Grant one that has a space with "almagest user grant".`,
  );
}

/** Those of a row's programs that its `pi` or `role` makes the user a PI of. */
export function readPiMark(
  cell: string,
  column: 'pi' | 'role',
  programs: readonly string[],
): readonly string[] {
  if (PI.test(plain(cell)) || (column === 'pi' && YES.test(cell))) {
    if (programs.length === 0) throw invalid('the user is marked as a PI, but of no program.');
    return programs;
  }
  if (NOTHING.test(cell) || NO.test(cell) || MEMBER.test(plain(cell))) return [];
  const named = cell.split(/\s*[,;|\n]\s*/);
  if (named.every((name) => programs.includes(name))) return named;
  const choices = column === 'pi' ? "yes, no, or some of the row's programs" : 'PI or member';
  throw invalid(`the column ${column} must have ${choices}, not ${quoted(cell)}.`);
}
