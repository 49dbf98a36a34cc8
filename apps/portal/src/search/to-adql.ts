import type { TableInfo } from '../../contract';
import { conditionsOf, orderOf, qualified } from './conditions';
import { readPosition, rounded, type Position } from './position';
import type { Search } from './search';

export const UNITS: Readonly<Record<string, number>> = { arcsec: 3600, arcmin: 60, deg: 1 };

export function chosenColumns({ columns }: Search, table: TableInfo): readonly string[] {
  if (columns.length > 0 && columns[0] !== '*') return columns;
  const principal = columns.length > 0 ? [] : table.columns.filter((column) => column.principal);
  return (principal.length > 0 ? principal : table.columns).map(({ name }) => name);
}

/** `centre` is where `at` lies, if the search has one. Throws what is wrong with the form. */
export function toAdql(search: Search, table: TableInfo, centre: Position | undefined): string {
  const isList = search.shape === 'list' && table.position !== undefined;
  const alias = isList ? 't.' : '';
  const [ra = '', dec = ''] = table.position?.map((name) => qualified(name, alias)) ?? [];
  const names = chosenColumns(search, table);
  const all =
    search.columns[0] === '*' ? [`${alias}*`] : names.map((name) => qualified(name, alias));
  const separation = `DISTANCE(${ra}, ${dec}, u.ra, u.dec)`;
  const selected = isList
    ? ['u.target', `IN_UNIT(${separation}, 'arcsec') AS separation`, ...all]
    : all;
  const region = table.position && regionOf(search, centre);
  const conditions = [
    ...(region ? [`CONTAINS(POINT('ICRS', ${ra}, ${dec}), ${region}) = 1`] : []),
    ...conditionsOf(search, table, alias),
  ];
  const order = orderOf(search, table, alias) ?? (isList && 'u.n, 2');
  if (!/^\d*$/.test(search.top.trim())) throw new Error('The most rows must be a whole number.');
  const top = search.top.trim() && `TOP ${search.top.trim()} `;
  return [
    search.count ? 'SELECT COUNT(*) AS total' : `SELECT ${top}${selected.join(', ')}`,
    isList
      ? `FROM TAP_UPLOAD.targets AS u\nJOIN ${table.listedAs} AS t ON ${separation} <= ${degrees(search.radius, search, 'radius')}`
      : `FROM ${table.listedAs}`,
    conditions.length > 0 && `WHERE ${conditions.join('\n  AND ')}`,
    !search.count && order && `ORDER BY ${order}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function degrees(typed: string, { unit }: Search, what: string): number {
  const size = Number(typed) / (UNITS[unit] ?? NaN);
  if (!(size > 0 && size <= 180))
    throw new Error(`The ${what} must be a number above 0, and at most 180°.`);
  return rounded(size);
}

function regionOf(search: Search, centre: Position | undefined): string | undefined {
  const { shape, vertices } = search;
  if (shape === 'polygon' && vertices.trim())
    return `POLYGON('ICRS', ${readVertices(vertices).join(', ')})`;
  if (!centre) return undefined;
  if (shape === 'cone')
    return `CIRCLE('ICRS', ${centre.join(', ')}, ${degrees(search.radius, search, 'radius')})`;
  return `BOX('ICRS', ${centre.join(', ')}, ${degrees(search.width, search, 'width')}, ${degrees(search.height, search, 'height')})`;
}

/** One on each line, or all as one run of decimal pairs. */
function readVertices(text: string): number[] {
  const lines = text.trim().split(/\s*[\n;]\s*/);
  const vertices = lines.length > 1 ? lines : (text.match(/[^\s,]+[\s,]+[^\s,]+|[^\s,]+/g) ?? []);
  if (vertices.length < 3) throw new Error('A polygon needs at least three vertices.');
  return vertices.flatMap((line) => {
    const position = readPosition(line);
    if (!position) throw new Error(`The vertex “${line}” is not a position.`);
    return position;
  });
}
