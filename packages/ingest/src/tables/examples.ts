import { formatName, quoteIdentifier } from '@almagest/adql';
import { publicName, type Example, type PublishedTable, type TableName } from '@almagest/archive';
import { visibilityOf, type Queryable } from '@almagest/archive/publishing';
import { columnsNamed } from '../columns/look-up';
import type { TablePlan } from '../planning/plan';

const MAX_LISTED_COLUMNS = 12;

/** Queries that find something in the loaded table. They keep to ADQL 2.0, which clients check. */
export async function makeExamples(
  client: Queryable,
  stored: string,
  plan: TablePlan & Pick<PublishedTable, 'features' | 'heldIn'>,
): Promise<Example[]> {
  const { embargo } = plan.features;
  // An earlier example may be centred on a row that a new embargo hides.
  const kept = plan.examples?.filter(({ name }) => !embargo || name !== coneName(plan));
  if (kept && kept.length === plan.examples?.length) return kept;
  const table = publicName(plan);
  const principal = plan.columns.filter((column) => column.principal);
  const listed =
    principal.length > 0 && principal.length <= MAX_LISTED_COLUMNS
      ? principal.map(({ name }) => formatName(name)).join(', ')
      : '*';
  const examples = kept ?? [
    { name: `Some rows of ${table}`, query: `SELECT TOP 10 ${listed}\nFROM ${table}` },
  ];
  const [ra, dec] = columnsNamed(plan, plan.layout.position ?? []);
  if (!ra || !dec) return examples;

  const [lon, lat] = [quoteIdentifier(ra.storedAs), quoteIdentifier(dec.storedAs)];
  const { rows } = await client.query<{ centre: string }>(
    `SELECT round(${lon}::numeric, 2) || ', ' || round(${lat}::numeric, 2) AS centre FROM ${stored}
     WHERE ${lon} BETWEEN 0 AND 360 AND ${lat} BETWEEN -90 AND 90
       AND ${embargo && !plan.heldIn ? visibilityOf(plan, embargo, []) : 'true'} LIMIT 1`,
  );
  const cones = rows.map(({ centre }) => ({
    name: coneName(plan),
    query: `SELECT TOP 100 ${listed}\nFROM ${table}\nWHERE CONTAINS(POINT('ICRS', ${formatName(ra.name)}, ${formatName(dec.name)}), CIRCLE('ICRS', ${centre}, 0.5)) = 1`,
  }));
  return [...examples, ...cones];
}

function coneName(plan: TablePlan): string {
  return `A cone search in ${publicName(plan)}`;
}

/** The examples with a table's new name in place of its old one, where that is not in a text or a longer name. */
export function withTableRenamed(
  examples: readonly Example[],
  from: TableName,
  to: TableName,
): Example[] {
  const names = [`${from.schema}.${from.name}`, publicName(from)].map((name) =>
    name.replaceAll('.', '\\.'),
  );
  const mention = new RegExp(`'[^']*'|(?<![\\w."])(?:${names.join('|')})(?![\\w"])`, 'gi');
  const rename = (text: string): string =>
    text.replace(mention, (found) => (found.startsWith("'") ? found : publicName(to)));
  return examples.map(({ name, query }) => ({ name: rename(name), query: rename(query) }));
}
