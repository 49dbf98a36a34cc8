import { publicName, type PublishedTable } from './metadata';
import type { Licence, Site } from './site';

/** On what terms the archive gives out some data. */
export type Terms = Pick<Site, 'licence' | 'acknowledgement'>;

type Table = Pick<PublishedTable, 'schema' | 'name' | 'features'>;

/** For rows of these tables. A table's licence replaces the site's, and its acknowledgement follows the site's. */
export function termsOf(site: Terms, tables: readonly Table[]): Terms {
  const sentences = [site, ...tables.map(({ features }) => features)].flatMap(
    ({ acknowledgement }) => acknowledgement?.trim() ?? [],
  );
  return {
    licence: licenceOf(site, tables),
    acknowledgement: [...new Set(sentences)].join(' ') || undefined,
  };
}

/** Where the licences differ, the name says which table has which. */
function licenceOf(site: Terms, tables: readonly Table[]): Licence | undefined {
  const licences = tables.map(({ features }) => features.licence ?? site.licence);
  if (new Set(licences.map((licence) => licence?.name)).size <= 1)
    return licences[0] ?? site.licence;
  const named = tables.flatMap((table, index) =>
    licences[index] ? `${publicName(table)}: ${licences[index].name}` : [],
  );
  return { name: named.join('; ') };
}
