import { parseCondition } from './conditions';
import { parseCount } from './counts';
import type { Cursor } from './cursor';
import { parseAlias, parseName } from './names';
import { parseTableReference } from './tables';
import type {
  Identifier,
  Query,
  QueryBody,
  Select,
  SelectItem,
  SetOperator,
  SortKey,
} from './tree';
import { parseValue } from './values';

/** INTERSECT binds tighter than the other two. */
const SET_PRECEDENCE: readonly (readonly SetOperator[])[] = [['UNION', 'EXCEPT'], ['INTERSECT']];

/** subquery = "(" query ")" */
export function parseSubquery(cursor: Cursor): Query {
  if (cursor.at('(', 'WITH')) {
    cursor.fail(
      cursor.peek(1).span,
      'WITH cannot stand in a subquery',
      'Move it to the start of the query.',
    );
  }
  return cursor.parenthesized(parseQuery);
}

/** query = body [ ORDER BY sort-key { , sort-key } ] [ OFFSET count ] [ limit ] */
export function parseQuery(cursor: Cursor): Query {
  const start = cursor.peek();
  const body = parseBody(cursor, 0);
  const limitBeforeOrder = cursor.at('TOP') ? parseLimit(cursor) : undefined;
  const orderBy = acceptClause(cursor, 'ORDER') ? cursor.list(parseSortKey) : [];
  const earlyOffset = parseOffset(cursor);
  const limit = limitBeforeOrder ?? parseLimit(cursor);
  const offset = earlyOffset ?? parseOffset(cursor);
  return { kind: 'query', body, orderBy, offset, limit, span: cursor.since(start) };
}

/** body = ( select | subquery ) { ( UNION | EXCEPT | INTERSECT ) [ ALL ] ( select | subquery ) } */
function parseBody(cursor: Cursor, level: number): QueryBody {
  const operators = SET_PRECEDENCE[level];
  if (!operators) return cursor.at('(') ? parseSubquery(cursor) : parseSelect(cursor);
  const start = cursor.peek();
  let left = parseBody(cursor, level + 1);
  for (let operator; (operator = cursor.acceptOneOf(operators));) {
    const all = cursor.accept('ALL');
    const right = parseBody(cursor, level + 1);
    left = { kind: 'set-operation', operator, all, left, right, span: cursor.since(start) };
  }
  return left;
}

/**
 * select = SELECT [ DISTINCT | ALL ] [ TOP count ] item { , item } FROM table { , table }
 *          [ WHERE condition ] [ GROUP BY value { , value } ] [ HAVING condition ]
 */
function parseSelect(cursor: Cursor): Select {
  const start = cursor.peek();
  if (!cursor.accept('SELECT')) cursor.expected('SELECT', 'ADQL only reads tables.');
  let distinct = cursor.acceptOneOf(['DISTINCT', 'ALL']) === 'DISTINCT';
  const top = atTop(cursor) && cursor.accept('TOP') ? parseCount(cursor, 'rows') : undefined;
  if (top !== undefined && !distinct && cursor.at('DISTINCT')) {
    cursor.extension('DISTINCT after TOP');
    distinct = cursor.accept('DISTINCT');
  }
  // The grammar has a bare * only on its own, but the IVOA's validation set has it among others.
  const items = cursor.list(parseSelectItem);
  if (!cursor.accept('FROM')) cursor.expected('"," or FROM');
  const from = cursor.list(parseTableReference);
  const where = cursor.accept('WHERE') ? parseCondition(cursor) : undefined;
  const groupBy = acceptClause(cursor, 'GROUP') ? cursor.list(parseValue) : [];
  const having = cursor.accept('HAVING') ? parseCondition(cursor) : undefined;
  return {
    kind: 'select',
    distinct,
    top,
    items,
    from,
    where,
    groupBy,
    having,
    span: cursor.since(start),
  };
}

/** A column may be named `top`. */
function atTop(cursor: Cursor): boolean {
  return cursor.strict || cursor.peek(1).kind === 'number' || cursor.peek(1).key === '-';
}

function acceptClause(cursor: Cursor, keyword: 'ORDER' | 'GROUP'): boolean {
  if (cursor.at(`${keyword}BY`)) cursor.extension(`${keyword}BY as one word`);
  if (!cursor.accept(keyword)) return cursor.accept(`${keyword}BY`);
  cursor.expect('BY');
  return true;
}

/** item = [ path . ] * | value [ alias ] */
function parseSelectItem(cursor: Cursor): SelectItem {
  const start = cursor.peek();
  let ahead = 0;
  while (cursor.peek(ahead + 1).key === '.') ahead += 2;
  if (cursor.peek(ahead).key !== '*') {
    const value = parseValue(cursor);
    return { kind: 'derived-column', value, alias: parseAlias(cursor), span: cursor.since(start) };
  }
  const qualifier: Identifier[] = [];
  while (!cursor.accept('*')) {
    qualifier.push(parseName(cursor, 'a table'));
    cursor.expect('.');
  }
  return { kind: 'all-columns', qualifier, span: cursor.since(start) };
}

/** sort-key = value [ ASC | DESC ] [ NULLS ( FIRST | LAST ) ] */
function parseSortKey(cursor: Cursor): SortKey {
  const value = parseValue(cursor);
  const descending = cursor.acceptOneOf(['ASC', 'DESC']) === 'DESC';
  if (!cursor.at('NULLS')) return { value, descending, nulls: undefined };
  cursor.extension('NULLS FIRST or LAST');
  cursor.next();
  const nulls = cursor.acceptOneOf(['FIRST', 'LAST']) ?? cursor.expected('FIRST or LAST');
  return { value, descending, nulls };
}

function parseOffset(cursor: Cursor): number | undefined {
  if (!cursor.accept('OFFSET')) return undefined;
  const offset = parseCount(cursor, 'rows');
  if (!cursor.strict) cursor.acceptOneOf(['ROW', 'ROWS']);
  return offset;
}

/** limit = ( LIMIT | TOP ) count | FETCH ( FIRST | NEXT ) [ count ] ( ROW | ROWS ) ONLY */
function parseLimit(cursor: Cursor): number | undefined {
  const { span } = cursor.peek();
  const keyword = cursor.acceptOneOf(['LIMIT', 'TOP', 'FETCH']);
  if (!keyword) return undefined;
  cursor.extension(`${keyword} at the end of a query`, span);
  if (keyword !== 'FETCH') return parseCount(cursor, 'rows');
  if (!cursor.acceptOneOf(['FIRST', 'NEXT'])) cursor.expected('FIRST');
  const limit = cursor.peek().kind === 'word' ? 1 : parseCount(cursor, 'rows');
  if (!cursor.acceptOneOf(['ROW', 'ROWS'])) cursor.expected('ROWS');
  cursor.expect('ONLY');
  return limit;
}
