import { fail } from '../diagnostics';
import { DEFAULT_LIMITS, MAX_LIST_LENGTH, MAX_TREE_HEIGHT, type Limits } from '../limits';
import { Cursor } from './cursor';
import { tokenize } from './lexer';
import { parseName } from './names';
import { parseQuery, parseSubquery } from './queries';
import { requireStandardCall } from './standard-calls';
import type { CommonTable, Statement } from './tree';
import { walk, type SyntaxNode } from './walk';

export interface ParseOptions extends Partial<Limits> {
  /** Accept ADQL 2.1 and nothing more. */
  readonly strict?: boolean;
  /** User-defined functions that `strict` accepts, beside those built in. */
  readonly functions?: readonly string[];
}

/** Reads a query into its syntax tree. Throws an `AdqlError` at the first syntax error. */
export function parse(text: string, options: ParseOptions = {}): Statement {
  const { strict = false, functions = [] } = options;
  const { maxLength = DEFAULT_LIMITS.maxLength, maxNesting = DEFAULT_LIMITS.maxNesting } = options;
  if (text.length > maxLength) {
    fail(
      text,
      { start: maxLength, end: text.length },
      `The query is longer than the limit of ${maxLength} characters`,
      'Upload a long list as a table, and join with it.',
    );
  }

  const cursor = new Cursor(text, tokenize(text, strict), strict, maxNesting);
  const statement = parseStatement(cursor);
  walk(statement, (node, depth) => {
    if (depth > MAX_TREE_HEIGHT) {
      cursor.fail(
        node.span,
        `The query chains more than the limit of ${MAX_TREE_HEIGHT} operations`,
      );
    }
    if (listLength(node) > MAX_LIST_LENGTH) {
      cursor.fail(
        node.span,
        `A list of arguments or keys is longer than the limit of ${MAX_LIST_LENGTH}`,
      );
    }
    if (strict && node.kind === 'call') requireStandardCall(cursor, node, functions);
  });
  return statement;
}

function listLength(node: SyntaxNode): number {
  if (node.kind === 'call') return node.args.length;
  if (node.kind === 'query') return node.orderBy.length;
  return node.kind === 'select' ? node.groupBy.length : 0;
}

/** statement = [ WITH common-table { , common-table } ] query [ ; ] */
function parseStatement(cursor: Cursor): Statement {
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
