import { operation } from '../tree/expressions';
import { smallerLimit, type CheckedStatement, type Field } from '../tree/nodes';
import { INDEX_CONDITIONS } from './index-conditions';
import { Rewriter, type Rewrite } from './rewriter';
import { SUBQUERY_COSTS } from './row-guards';

/** In order. The costs come last, so that they cover any subquery that another rewrite adds. */
const REWRITES: readonly Rewrite[] = [INDEX_CONDITIONS, SUBQUERY_COSTS];

/** Turns what a query means into what PostgreSQL is to run. The statement given is not changed. */
export function rewriteStatement(checked: CheckedStatement, maxRows?: number): CheckedStatement {
  const { commonTables, query } = REWRITES.reduce(
    (statement, rewrite) => new Rewriter(rewrite).statement(statement),
    checked,
  );
  const columns = query.columns.map(withRegionAsText);
  return { commonTables, query: { ...query, columns, limit: smallerLimit(query.limit, maxRows) } };
}

/** ObsCore asks for its `s_region` as STC-S text, although it is stored and searched as a polygon. */
function withRegionAsText({ name, value }: Field): Field {
  if (value.type !== 'polygon' || value.source?.xtype !== 'adql:REGION') return { name, value };
  const text = operation('text', 'POLYGON_TO_STCS', [value]);
  return { name, value: { ...text, meaning: value.meaning, source: value.source } };
}
