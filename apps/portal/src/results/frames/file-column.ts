import { formatName, listFunctions, parse, type Syntax } from '@almagest/adql';
import type { TableInfo } from '../../../contract';

const AGGREGATES = new Set(
  listFunctions()
    .filter(({ topic }) => topic === 'Aggregates')
    .map(({ name }) => name.toUpperCase()),
);

interface Context {
  readonly text: string;
  readonly tables: readonly Pick<TableInfo, 'schema' | 'name' | 'fileColumn'>[];
  readonly defaultSchema: string;
  /** Those that the query in hand can refer to. */
  readonly commonTables: readonly Syntax.CommonTable[];
}

/** A file column, and the insertions into the query that bring it out. */
interface Exposure {
  readonly column: string;
  readonly insertions: readonly { readonly at: number; readonly text: string }[];
}

/** A table in FROM that has a file column. */
interface Source extends Exposure {
  readonly name: Syntax.Identifier;
}

/**
 * The query with its table's file column added. Undefined if no table has files, if the column is
 * there already, or if adding it would change the rows, as with DISTINCT or GROUP BY.
 */
export function withFileColumn(
  text: string,
  catalog: Pick<Context, 'tables' | 'defaultSchema'>,
): { readonly column: string; readonly query: string } | undefined {
  const statement = parsed(text);
  const context = { ...catalog, text, commonTables: statement?.commonTables ?? [] };
  const exposure = statement && expose(statement.query, context);
  if (!exposure?.insertions.length) return undefined;
  const query = exposure.insertions
    .toSorted((a, b) => b.at - a.at)
    .reduce((all, { at, text: more }) => all.slice(0, at) + more + all.slice(at), text);
  return { column: exposure.column, query };
}

function parsed(text: string): Syntax.Statement | undefined {
  try {
    return parse(text);
  } catch {
    // The service may allow more than the parser's default limits do.
    return undefined;
  }
}

function expose(body: Syntax.QueryBody, context: Context): Exposure | undefined {
  if (body.kind === 'query') return expose(body.body, context);
  if (body.kind === 'set-operation' || mergesRows(body)) return undefined;
  const tables = body.from.flatMap(tablesIn);
  const source = tables.map((table) => sourceOf(table, context)).find(Boolean);
  const last = body.items.at(-1);
  if (!source || !last) return undefined;
  if (body.items.some((item) => selects(item, source))) return source;
  const { start, end } = source.name.span;
  const qualifier = tables.length > 1 ? `${context.text.slice(start, end)}.` : '';
  const insertion = { at: last.span.end, text: `, ${qualifier}${formatName(source.column)}` };
  return { column: source.column, insertions: [...source.insertions, insertion] };
}

function mergesRows({ distinct, groupBy, having, items }: Syntax.Select): boolean {
  return distinct || groupBy.length > 0 || having !== undefined || hasAggregate(items);
}

/** An aggregate in a subquery merges only that subquery's rows. */
function hasAggregate(part: unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const node = part as Syntax.Expression | Syntax.Query;
  if (node.kind === 'query') return false;
  if (node.kind === 'call' && AGGREGATES.has(node.name.name.toUpperCase())) return true;
  return Object.values(part).some(hasAggregate);
}

function tablesIn(reference: Syntax.TableReference): (Syntax.NamedTable | Syntax.DerivedTable)[] {
  return reference.kind === 'join'
    ? [...tablesIn(reference.left), ...tablesIn(reference.right)]
    : [reference];
}

function sourceOf(
  table: Syntax.NamedTable | Syntax.DerivedTable,
  context: Context,
): Source | undefined {
  const name = table.alias ?? (table.kind === 'table' ? table.path.at(-1) : undefined);
  const exposure =
    table.kind === 'table' ? exposeNamed(table.path, context) : expose(table.query, context);
  return name && exposure && { ...exposure, name };
}

function exposeNamed(path: readonly Syntax.Identifier[], context: Context): Exposure | undefined {
  const { tables, defaultSchema, commonTables } = context;
  const [name, schema] = [path.at(-1), path.at(-2)];
  const index = schema ? -1 : commonTables.findIndex((common) => isNamed(name, common.name.name));
  const common = commonTables[index];
  if (common)
    return common.columns
      ? undefined
      : expose(common.query, { ...context, commonTables: commonTables.slice(0, index) });

  const sameName = tables.filter((table) => isNamed(name, table.name));
  const listed = schema
    ? sameName.find((table) => isNamed(schema, table.schema))
    : (sameName.find((table) => table.schema === defaultSchema) ?? sameName[0]);
  const isObscore = listed?.schema === 'ivoa' && listed.name === 'obscore';
  const hasIds = isObscore && tables.some(({ fileColumn }) => fileColumn);
  const column = listed?.fileColumn ?? (hasIds ? 'obs_publisher_did' : undefined);
  return column === undefined ? undefined : { column, insertions: [] };
}

function selects(item: Syntax.SelectItem, { name, column }: Source): boolean {
  const isOfSource = (qualifier: readonly Syntax.Identifier[]): boolean =>
    qualifier.length === 0 || isNamed(qualifier.at(-1), name.name);
  if (item.kind === 'all-columns') return isOfSource(item.qualifier);
  const { value, alias } = item;
  return (
    value.kind === 'column' && !alias && isNamed(value.name, column) && isOfSource(value.qualifier)
  );
}

function isNamed(identifier: Syntax.Identifier | undefined, name: string): boolean {
  return identifier?.name.toLowerCase() === name.toLowerCase();
}
