import { parseCount } from './counts';
import type { Cursor } from './cursor';
import type { Cast, CastTarget } from './tree';

const STANDARD_TARGETS = [
  'SMALLINT',
  'INTEGER',
  'BIGINT',
  'REAL',
  'CHAR',
  'VARCHAR',
  'TIMESTAMP',
  'POINT',
  'CIRCLE',
  'POLYGON',
] as const;

const OTHER_SPELLINGS = new Map<string, CastTarget>([
  ['INT', 'INTEGER'],
  ['DOUBLE', 'DOUBLE PRECISION'],
  ['FLOAT', 'DOUBLE PRECISION'],
  ['NUMBER', 'DOUBLE PRECISION'],
  ['TEXT', 'VARCHAR'],
  ['VARCHAR2', 'VARCHAR'],
  ['DATE', 'DATE'],
]);

/** PostgreSQL's limit. */
const MAX_CHARACTERS = 10_485_760;

/** cast = CAST "(" value AS type [ "(" length ")" ] ")" */
export function parseCast(cursor: Cursor): Cast {
  const start = cursor.next();
  const content = cursor.parenthesized(() => {
    const operand = cursor.rules.value(cursor);
    cursor.expect('AS');
    const target = parseTarget(cursor);
    const hasLength = (target === 'CHAR' || target === 'VARCHAR') && cursor.at('(');
    return { operand, target, length: hasLength ? cursor.parenthesized(parseLength) : undefined };
  });
  return { kind: 'cast', ...content, span: cursor.since(start) };
}

function parseTarget(cursor: Cursor): CastTarget {
  if (cursor.accept('DOUBLE', 'PRECISION')) return 'DOUBLE PRECISION';
  const standard = cursor.acceptOneOf(STANDARD_TARGETS);
  if (standard) return standard;
  const other = cursor.strict ? undefined : OTHER_SPELLINGS.get(cursor.peek().key);
  if (!other) cursor.expected('a type', `Use DOUBLE PRECISION, ${STANDARD_TARGETS.join(', ')}.`);
  cursor.next();
  return other;
}

function parseLength(cursor: Cursor): number {
  const { span } = cursor.peek();
  const length = parseCount(cursor, 'characters');
  if (length < 1 || length > MAX_CHARACTERS) {
    cursor.fail(span, `A length must be between 1 and ${MAX_CHARACTERS}`);
  }
  return length;
}
