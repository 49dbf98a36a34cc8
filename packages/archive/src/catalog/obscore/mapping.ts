import {
  formatName,
  quoteIdentifier,
  translate,
  type Catalog,
  type ResultColumn,
} from '@almagest/adql';
import type { FieldType } from '@almagest/formats';
import { adqlText } from '../adql-text';
import { FIELD_OF_VIEW, FOOTPRINT } from '../derivations';
import { defaultIdPrefix, filesUrl } from '../file-addresses';
import {
  DEFAULT_SCHEMA,
  publicName,
  storedName,
  type ObscoreMapping,
  type PublishedTable,
} from '../metadata';
import { releaseTimeOf } from '../release-day';
import { OBSCORE_COLUMNS } from './columns';

/** The ObsCore standard allows no null in these columns. */
export const REQUIRED_OBSCORE_COLUMNS = [
  'calib_level',
  'obs_collection',
  'obs_id',
  'obs_publisher_did',
];

const ADQL_TYPES: Partial<Record<FieldType, string>> = {
  text: 'VARCHAR',
  int: 'INTEGER',
  long: 'BIGINT',
  double: 'DOUBLE PRECISION',
};

const BYTES = new Map([
  ['byte', 1],
  ['kbyte', 1e3],
  ['Mbyte', 1e6],
]);

/** ADQL cannot say when an embargo ends, so the mapping sees its table with one more column. */
const RELEASE = { name: '#release', storedAs: '#release', type: 'timestamp' } as const;

type Mapped = Pick<
  PublishedTable,
  'schema' | 'name' | 'layout' | 'features' | 'origin' | 'columns'
>;

/** The ADQL of each column: what the descriptor says, or else what follows from the table. */
export function expressionsOf(
  table: Mapped,
  { columns }: ObscoreMapping,
  serviceUrl: string,
): Record<string, string | undefined> {
  const [ra, dec] = table.layout?.position?.map(formatName) ?? [];
  const file = table.features.files && formatName(table.features.files.column);
  const path = file && `almagest_url_escape(LTRIM(${file}, '/'))`;
  return {
    s_ra: ra,
    s_dec: dec,
    ...(hasFootprints(table) && { s_region: FOOTPRINT, s_fov: FIELD_OF_VIEW }),
    obs_collection: adqlText(table.name),
    obs_id: file,
    obs_publisher_did: path && `${adqlText(defaultIdPrefix(table))} || ${path}`,
    access_url: path && `${adqlText(`${filesUrl(table, serviceUrl)}/`)} || ${path}`,
    access_format: file && "'application/fits'",
    access_estsize: file && kilobytesOf(table),
    obs_release_date: table.features.embargo ? formatName(RELEASE.name) : arrivalOf(table),
    ...columns,
  };
}

/** ADQL for the size of a row's file, if a column is marked as that. */
function kilobytesOf({ columns }: Mapped): string | undefined {
  const size = columns.find(
    ({ ucd, unit = '', type }) =>
      ucd === 'phys.size;meta.file' && BYTES.has(unit) && /^(int|long|float|double)$/.test(type),
  );
  const bytes = BYTES.get(size?.unit ?? '');
  return size && `CEILING(${formatName(size.name)} * ${String(bytes)}.0 / 1000)`;
}

/** ObsCore takes a row without a release date for proprietary, so one that never was gets its own time. */
function arrivalOf({ origin, layout, columns }: Mapped): string | undefined {
  const names =
    origin === 'headers' ? ['utdatetime', 'file_modified'] : [layout?.timeSource?.column];
  const times = columns.filter(({ name, type }) => names.includes(name) && type === 'timestamp');
  const [first, second] = times.map(({ name }) => formatName(name));
  return second ? `COALESCE(${String(first)}, ${second})` : first;
}

/** Puts an operator's ADQL in parentheses. The line break keeps a `--` comment from swallowing the closing one. */
export function enclosed(expression: string): string {
  return `(${expression}\n)`;
}

export function translateMapping(
  table: Mapped,
  mapping: ObscoreMapping,
  catalog: Catalog,
  serviceUrl: string,
): { sql: string; columns: readonly ResultColumn[] } {
  const expressions = expressionsOf(table, mapping, serviceUrl);
  const values = OBSCORE_COLUMNS.map(
    ({ name, type }) =>
      `CAST(${enclosed(expressions[name] ?? 'NULL')} AS ${ADQL_TYPES[type] ?? type})`,
  );
  const where = mapping.where ? ` WHERE ${mapping.where}` : '';
  return translate(
    `SELECT ${values.join(', ')} FROM ${publicName(table)}${where}`,
    withRelease(table, catalog),
  );
}

function withRelease(table: Mapped, catalog: Catalog): Catalog {
  const { schema, name, columns, features } = table;
  const { embargo } = features;
  if (!embargo) return catalog;
  const tables = catalog.tables.map((seen) => {
    if (seen.schema !== schema || seen.name !== name) return seen;
    const rows = seen.definition?.() ?? `SELECT * FROM ${storedName(table)}`;
    const release = `${releaseTimeOf(table, embargo)} AS ${quoteIdentifier(RELEASE.storedAs)}`;
    const definition = (): string => `SELECT *, ${release} FROM (${rows}) AS embargoed`;
    return { schema, name, columns: [...columns, RELEASE], definition };
  });
  return { ...catalog, tables };
}

/** A catalog of one table, whose rows come from this SELECT. */
export function catalogOf(
  table: Pick<PublishedTable, 'schema' | 'name' | 'columns'>,
  rows: string,
): Catalog {
  return { tables: [{ ...table, definition: () => rows }], defaultSchema: DEFAULT_SCHEMA };
}

/** A SELECT of the `width` of each image among these rows. One with only an outline may be of any width. */
export function fieldWidths(table: Mapped, mapping: ObscoreMapping, rows: string): string {
  const { sql } = translateMapping(table, mapping, catalogOf(table, rows), '');
  const [field, outline] = [storedObscoreColumn('s_fov'), storedObscoreColumn('s_region')];
  return `SELECT coalesce(${field}, CASE WHEN ${outline} IS NOT NULL THEN 360 END) AS width FROM (${sql}) AS mapped`;
}

/** What the SQL of a mapping calls one of ObsCore's columns. */
export function storedObscoreColumn(wanted: string): string {
  return OBSCORE_COLUMNS.find(({ name }) => name === wanted)?.storedAs ?? '';
}

/** The SQL behind `ivoa.obscore`. It reads the mapped tables as the catalog shows them. */
export function obscoreRows(
  published: readonly PublishedTable[],
  catalog: Catalog,
  serviceUrl: string,
): string {
  return published
    .flatMap((table) => {
      const { obscore } = table.features;
      return obscore ? `(${translateMapping(table, obscore, catalog, serviceUrl).sql})` : [];
    })
    .join(' UNION ALL ');
}

/** A table of headers has each frame's outline, from its WCS. */
export function hasFootprints({
  origin,
  columns,
}: Pick<PublishedTable, 'origin' | 'columns'>): boolean {
  return (
    origin === 'headers' &&
    columns.some(({ name, type }) => name === FOOTPRINT && type === 'polygon')
  );
}
