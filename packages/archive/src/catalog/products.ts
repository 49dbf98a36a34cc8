import { AdqlError, formatName, translate } from '@almagest/adql';
import type { ProductLink } from './association-rules';
import {
  DEFAULT_SCHEMA,
  findNamed,
  findRenamed,
  publicName,
  type FileSource,
  type PublishedTable,
} from './metadata';
import { enclosed } from './obscore/mapping';

type Frames = Pick<PublishedTable, 'schema' | 'name' | 'features'>;

/** A link that can be followed today. */
export interface ProductJoin {
  readonly table: PublishedTable & { readonly source: FileSource };
  /** ADQL for pairs of a `frame` and a `product`, by the values in their file columns. It ends before its WHERE. */
  readonly pairs: string;
}

/**
 * The join for a link, or else why there is none. The products' table is loaded, changed and dropped
 * on its own, so this is worked out whenever it is needed.
 */
export function joinFor(
  link: ProductLink,
  frames: Frames,
  tables: readonly PublishedTable[],
): ProductJoin | string {
  const table = findNamed(tables, link.table) ?? findRenamed(tables, link.table);
  if (!table) return `There is no table ${link.table}.`;
  const [source, own] = [table.features.files, frames.features.files];
  if (!source || !own) return `${publicName(source ? frames : table)} has no files.`;
  const [frame, product] = [formatName(own.column), formatName(source.column)];
  // A name that is written in another letter case is left for the translator to find.
  const keys = link.match.map(({ product: name }, index) => `${spelled(name, table)} AS k${index}`);
  const equal = link.match.map(({ frame: name }, index) => `f.${formatName(name)} = p.k${index}`);
  const where = link.where ? ` AND ${enclosed(link.where)}` : '';
  const products = `SELECT ${product} AS product, ${keys.join(', ')} FROM ${publicName(table)} WHERE ${product} IS NOT NULL${where}`;
  const pairs = `SELECT DISTINCT f.${frame} AS frame, p.product FROM ${publicName(frames)} AS f JOIN (${products}) AS p ON ${equal.join(' AND ')}`;
  try {
    translate(pairs, { tables, defaultSchema: DEFAULT_SCHEMA });
  } catch (error) {
    if (!(error instanceof AdqlError)) throw error;
    return error.message.replace(/ \(line \d+, column \d+\)/g, '');
  }
  return { table: { ...table, source }, pairs };
}

function spelled(name: string, { columns }: PublishedTable): string {
  return formatName(columns.some((column) => column.name === name) ? name : name.toLowerCase());
}

/** One sentence or two for each link of a table that gives no products. */
export function brokenProductLinks(frames: Frames, tables: readonly PublishedTable[]): string[] {
  return (frames.features.products ?? []).flatMap((link) => {
    const join = joinFor(link, frames, tables);
    return typeof join === 'string'
      ? `${publicName(frames)} gets no products from ${link.table}. ${join}`
      : [];
  });
}
