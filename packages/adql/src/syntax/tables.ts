import { parseCondition } from './conditions';
import type { Cursor } from './cursor';
import { parseAlias, parseName, parsePath } from './names';
import type { Join, TableReference } from './tree';

type JoinOperator = Pick<Join, 'type' | 'natural'>;

/** table-reference = table { join-operator table [ ON condition | USING "(" names ")" ] } */
export function parseTableReference(cursor: Cursor): TableReference {
  let result = parseTable(cursor);
  for (let operator; (operator = parseJoinOperator(cursor));) {
    result = parseJoin(cursor, result, operator);
  }
  return result;
}

/** table = path [ alias ] | subquery alias | "(" table-reference ")" */
function parseTable(cursor: Cursor): TableReference {
  const start = cursor.peek();
  if (cursor.atSubquery()) {
    const query = cursor.rules.subquery(cursor);
    const alias = parseAlias(cursor);
    if (!alias) cursor.extension('A subquery without an alias', query.span);
    return { kind: 'derived-table', query, alias, span: cursor.since(start) };
  }
  if (cursor.at('(')) {
    const inner = cursor.parenthesized(parseTableReference);
    if (inner.kind !== 'join') cursor.extension('A single table in parentheses', inner.span);
    return inner;
  }
  const { qualifier, name } = parsePath(cursor, 'a table');
  return {
    kind: 'table',
    path: [...qualifier, name],
    alias: parseAlias(cursor),
    span: cursor.since(start),
  };
}

/** join-operator = CROSS JOIN | [ NATURAL ] [ INNER | ( LEFT | RIGHT | FULL ) [ OUTER ] ] JOIN */
function parseJoinOperator(cursor: Cursor): JoinOperator | undefined {
  if (cursor.at('CROSS', 'JOIN')) cursor.extension('CROSS JOIN');
  if (cursor.accept('CROSS', 'JOIN')) return { type: 'CROSS', natural: false };
  const natural = cursor.accept('NATURAL');
  const type = cursor.acceptOneOf(['INNER', 'LEFT', 'RIGHT', 'FULL']);
  if (!natural && !type && !cursor.at('JOIN')) return undefined;
  if (type && type !== 'INNER') cursor.accept('OUTER');
  cursor.expect('JOIN');
  return { type: type ?? 'INNER', natural };
}

function parseJoin(cursor: Cursor, left: TableReference, operator: JoinOperator): Join {
  let right = parseTable(cursor);
  let on: Join['on'];
  let using: Join['using'];
  if (!operator.natural && operator.type !== 'CROSS') {
    // In `a JOIN b JOIN c ON x ON y`, the inner join takes the first ON.
    for (let inner; (inner = parseJoinOperator(cursor));) {
      right = cursor.nested(parseJoin.bind(undefined, cursor, right, inner));
    }
    if (cursor.accept('ON')) on = parseCondition(cursor);
    else if (cursor.accept('USING')) using = cursor.parenthesized(() => cursor.list(parseName));
    else cursor.expected('ON or USING', 'A join needs a condition.');
  }
  return { kind: 'join', ...operator, left, right, on, using, span: cursor.since(left) };
}
