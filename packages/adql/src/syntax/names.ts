import { quoted } from '../diagnostics';
import type { Cursor } from './cursor';
import type { Token } from './lexer';
import { RESERVED_WORDS, STRUCTURAL_WORDS, wordSet } from './reserved-words';
import type { Identifier } from './tree';

const JOIN_WORDS = wordSet('CROSS FULL INNER LEFT NATURAL RIGHT');
const AFTER_JOIN_WORD = wordSet('FULL INNER JOIN LEFT OUTER RIGHT');

/** Whether the token `ahead` can be read as a name. */
export function atName(cursor: Cursor, ahead = 0): boolean {
  const { kind, key } = cursor.peek(ahead);
  if (kind !== 'word') return kind === 'delimited';
  if (cursor.strict) return !RESERVED_WORDS.has(key);
  const opensClause = (key === 'ORDER' || key === 'GROUP') && cursor.peek(ahead + 1).key === 'BY';
  return !STRUCTURAL_WORDS.has(key) && !opensClause;
}

export function toIdentifier({ kind, text, span }: Token): Identifier {
  return { name: text, delimited: kind === 'delimited', span };
}

export function parseName(cursor: Cursor, what = 'a name'): Identifier {
  if (atName(cursor)) return toIdentifier(cursor.next());
  const { kind, key, text } = cursor.peek();
  if (kind === 'word' && !STRUCTURAL_WORDS.has(key) && cursor.strict) {
    cursor.expected(
      what,
      `It is a reserved word; as a name, write ${quoted(text)} with its quotes.`,
    );
  }
  return cursor.expected(
    what,
    cursor.peek(-1).key === ',' ? 'Is the comma before it one too many?' : undefined,
  );
}

/** name { . name } */
export function parsePath(
  cursor: Cursor,
  what: string,
): { qualifier: Identifier[]; name: Identifier } {
  const qualifier: Identifier[] = [];
  let name = parseName(cursor, what);
  while (cursor.accept('.')) {
    qualifier.push(name);
    const anyWord = !cursor.strict && cursor.peek().kind === 'word';
    name = anyWord ? toIdentifier(cursor.next()) : parseName(cursor);
  }
  return { qualifier, name };
}

/** [ [ AS ] name ] */
export function parseAlias(cursor: Cursor): Identifier | undefined {
  if (cursor.accept('AS')) return parseName(cursor, 'a name after AS');
  return atName(cursor) && !atClause(cursor) ? toIdentifier(cursor.next()) : undefined;
}

/** Whether a word that could be an alias opens a clause here, judging by what follows it. */
function atClause(cursor: Cursor): boolean {
  const { key } = cursor.peek();
  const following = cursor.peek(1);
  switch (key) {
    case 'LIMIT':
    case 'OFFSET':
    case 'TOP':
      return following.kind === 'number' || following.key === '-';
    case 'FETCH':
      return following.key === 'FIRST' || following.key === 'NEXT';
    case 'USING':
      return following.key === '(';
    case 'GROUPBY':
    case 'ORDERBY':
      return following.kind === 'number' || following.key === '(' || atNameInClause(cursor);
    default:
      return JOIN_WORDS.has(key) && AFTER_JOIN_WORD.has(following.key);
  }
}

/** `FROM t orderby LEFT JOIN u` is valid ADQL, in which `orderby` is an alias. */
function atNameInClause(cursor: Cursor): boolean {
  const { key } = cursor.peek(1);
  const continuesStandardQuery = JOIN_WORDS.has(key) || key === 'USING' || key === 'OFFSET';
  return atName(cursor, 1) && !continuesStandardQuery;
}

/** A name as it must be written in standard ADQL: in double quotes unless it is a plain one. */
export function formatName(name: string): string {
  const plain = /^[A-Za-z]\w*$/.test(name) && !RESERVED_WORDS.has(name.toUpperCase());
  return plain ? name : `"${name.replaceAll('"', '""')}"`;
}
