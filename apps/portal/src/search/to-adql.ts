import type { SkyPoint } from '@almagest/sky';
import type { TableInfo } from '../../contract';
import { crossmatch } from '../targets/crossmatch';
import { readSize } from '../targets/sizes';
import { readVertices } from '../targets/vertices';
import { columnNamed, conditionsOf, orderOf, qualified } from './conditions';
import type { Search } from './search';

export function chosenColumns(
  { columns, conditions, sort }: Search,
  table: TableInfo,
): readonly string[] {
  if (columns.length > 0 && columns[0] !== '*') return columns;
  const principal = columns.length > 0 ? [] : table.columns.filter((column) => column.principal);
  if (principal.length === 0) return table.columns.map(({ name }) => name);
  // What is searched or sorted by is worth seeing too.
  const named = [...conditions.map(({ column }) => column), sort.replace(/^-/, '')];
  // The sky map draws the footprint, and previews and downloads need the file column.
  const used = [...named, table.footprintColumn ?? '', table.files?.column ?? ''].flatMap(
    (name) => columnNamed(table, name) ?? [],
  );
  return [...new Set([...principal, ...used])].map(({ name }) => name);
}

/** `centre` is where `at` lies, if the search has one. Throws what is wrong with the form. */
export function toAdql(search: Search, table: TableInfo, centre: SkyPoint | undefined): string {
  const isList = search.shape === 'list' && table.position !== undefined;
  const alias = isList ? 't.' : '';
  const [ra = '', dec = ''] = table.position?.map((name) => qualified(name, alias)) ?? [];
  const names = chosenColumns(search, table);
  const all =
    search.columns[0] === '*' ? [`${alias}*`] : names.map((name) => qualified(name, alias));
  const origin = isList ? ['u.ra', 'u.dec'] : search.separation && centre;
  const separation = origin ? `DISTANCE(${ra}, ${dec}, ${origin.join(', ')})` : '';
  const added = [
    ...(isList ? ['u.target'] : []),
    ...(separation ? [`ROUND(IN_UNIT(${separation}, 'arcsec'), 4) AS separation`] : []),
  ];
  const region = table.position && regionOf(search, centre);
  const conditions = [
    ...(region ? [`CONTAINS(POINT('ICRS', ${ra}, ${dec}), ${region}) = 1`] : []),
    ...conditionsOf(search, table, alias),
  ];
  const order = orderOf(search, table, alias) ?? (isList ? 'u.n, 2' : separation && '1');
  if (!/^\d*$/.test(search.top.trim())) throw new Error('The most rows must be a whole number.');
  const top = search.top.trim() && `TOP ${search.top.trim()} `;
  const where = conditions.length > 0 ? `WHERE ${conditions.join('\n  AND ')}` : '';
  const source = isList
    ? [
        crossmatch({
          table: table.listedAs,
          separation,
          radius: readSize(search.radius, search.unit, 'radius'),
          where,
          isNearestOnly: search.nearest !== '',
        }),
      ]
    : [`FROM ${table.listedAs}`, where];
  return [
    search.count ? 'SELECT COUNT(*) AS total' : `SELECT ${top}${[...added, ...all].join(', ')}`,
    ...source,
    !search.count && order && `ORDER BY ${order}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function regionOf(search: Search, centre: SkyPoint | undefined): string | undefined {
  const { shape, vertices, unit } = search;
  if (shape === 'polygon') return `POLYGON('ICRS', ${readVertices(vertices).flat().join(', ')})`;
  if (!['cone', 'box', 'list'].includes(shape))
    throw new Error(`There is no shape “${shape}”. Choose one.`);
  if (!centre) return undefined;
  const sizes = shape === 'cone' ? (['radius'] as const) : (['width', 'height'] as const);
  const numbers = [...centre, ...sizes.map((what) => readSize(search[what], unit, what))];
  return `${shape === 'cone' ? 'CIRCLE' : 'BOX'}('ICRS', ${numbers.join(', ')})`;
}
