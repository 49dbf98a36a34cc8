import { parseExpression } from './conditions';
import type { Cursor, RecursiveRules } from './cursor';
import { parseName } from './names';
import { parseQuery, parseSubquery } from './queries';
import type { CommonTable, Statement } from './tree';
import { parseValue } from './values';

export const RECURSIVE_RULES: RecursiveRules = {
  value: parseValue,
  expression: parseExpression,
  subquery: parseSubquery,
};

/** statement = [ WITH common-table { , common-table } ] query [ ; ] */
export function parseStatement(cursor: Cursor): Statement {
  const start = cursor.peek();
  if (start.kind === 'end') cursor.fail(start.span, 'The query is empty');
  const commonTables = cursor.accept('WITH') ? cursor.list(parseCommonTable) : [];
  const query = parseQuery(cursor);
  const span = cursor.since(start);

  if (cursor.at(';')) cursor.extension('A closing semicolon');
  const closed = cursor.accept(';');
  if (cursor.peek().kind !== 'end') {
    cursor.expected('the end of the query', closed ? 'Send one statement at a time.' : undefined);
  }
  return { kind: 'statement', commonTables, query, span };
}

/** common-table = name [ "(" names ")" ] AS subquery */
function parseCommonTable(cursor: Cursor): CommonTable {
  if (cursor.at('RECURSIVE') && cursor.peek(1).key !== 'AS') {
    cursor.fail(cursor.peek().span, 'ADQL has no recursive queries');
  }
  const name = parseName(cursor);
  if (cursor.at('(')) cursor.extension('A list of column names in WITH');
  const columns = cursor.at('(') ? cursor.parenthesized(() => cursor.list(parseName)) : undefined;
  cursor.expect('AS');
  return { name, columns, query: parseSubquery(cursor) };
}
