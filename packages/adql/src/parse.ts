import { fail } from './diagnostics';
import { BUILT_IN_REGISTRY } from './functions/built-in';
import type { FunctionRegistry } from './functions/registry';
import { requireStandardCall } from './functions/standard-calls';
import { DEFAULT_LIMITS, MAX_LIST_LENGTH, MAX_TREE_HEIGHT, type Limits } from './limits';
import { Cursor } from './syntax/cursor';
import { tokenize } from './syntax/lexer';
import { parseStatement, RECURSIVE_RULES } from './syntax/statement';
import type { Statement } from './syntax/tree';
import { walk, type SyntaxNode } from './syntax/walk';

export interface ParseOptions extends Partial<Limits> {
  /** Accept ADQL 2.1 and nothing more. */
  readonly strict?: boolean;
  /** User-defined functions that `strict` accepts, beside those built in. */
  readonly functions?: readonly string[];
}

/** Reads a query into its syntax tree. Throws an `AdqlError` at the first syntax error. */
export function parse(text: string, options: ParseOptions = {}): Statement {
  return parseWith(BUILT_IN_REGISTRY, text, options);
}

/** The registry matters only to `strict`, which holds each call to the function's signatures. */
export function parseWith(
  registry: FunctionRegistry,
  text: string,
  options: ParseOptions,
): Statement {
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

  const cursor = new Cursor(text, tokenize(text, strict), strict, maxNesting, RECURSIVE_RULES);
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
    if (strict && node.kind === 'call') requireStandardCall(cursor, node, registry, functions);
  });
  return statement;
}

function listLength(node: SyntaxNode): number {
  if (node.kind === 'call') return node.args.length;
  if (node.kind === 'query') return node.orderBy.length;
  return node.kind === 'select' ? node.groupBy.length : 0;
}
