import { formatName } from '@almagest/adql';
import {
  adqlText,
  findPosition,
  invalid,
  publicName,
  quoted,
  type PublishedTable,
} from '@almagest/archive';
import { required, type RequestParameters } from '../../http/parameters';
import { columnNamed, instrumentOf, tableOf } from '../instruments';
import { readPeriod } from './periods';
import { readRegion } from './regions';
import { holdsName } from './target-names';
import { dayOf, momentOf, within } from './times';

type Conditions = (table: PublishedTable, text: string) => string[];

const CRITERIA = new Map<string, Conditions>([
  [
    'date',
    (table, text) => within(dayOf(table) ?? lacks(table, 'dates'), readPeriod('date', text)),
  ],
  [
    'datetime',
    (table, text) =>
      within(momentOf(table) ?? lacks(table, 'times of day'), readPeriod('datetime', text)),
  ],
  ['pos', inRegion],
  ['target', withTarget],
]);

/** Translates PyKOA's criteria into ADQL, which PyKOA then submits as a job. */
export function searchQuery(
  tables: readonly PublishedTable[],
  parameters: RequestParameters,
): string {
  const table = tableOf(tables, required(parameters.get('instrument') || undefined, 'instrument'));
  const criteria = Object.entries(parameters.toRecord(['instrument']));
  const conditions = criteria.flatMap(([name, text = '']) => {
    // To pass over a mistyped criterion would be to answer another question.
    const conditionsFor = CRITERIA.get(name) ?? refuseCriterion(name);
    if (parameters.all(name).length > 1) throw invalid(`${name} is given more than once.`);
    return text.trim() ? conditionsFor(table, text.trim()) : [];
  });
  // An empty criterion beside others is a form's blank field. Alone, it would ask for the whole table.
  if (criteria.length > 0 && criteria.every(([, text]) => !text?.trim()))
    throw invalid(`The search has no value for ${criteria.map(([name]) => name).join(' or ')}.`);
  const where = conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
  return `SELECT ${selectedColumns(table).join(', ')} FROM ${publicName(table)} AS frames${where}${orderOf(table)}`;
}

/** All columns, and those that PyKOA's `download` needs if the table has them under no such name. */
function selectedColumns(table: PublishedTable): string[] {
  const columns = ['frames.*'];
  if (!columnNamed(table, 'instrume', 'instrument'))
    columns.push(`${adqlText(instrumentOf(table) ?? '')} AS instrume`);
  const { files } = table.features;
  if (files && !columnNamed(table, 'filehand'))
    columns.push(`${formatName(files.column)} AS filehand`);
  return columns;
}

/** A fixed order gives `maxrec`, `start_row` and `end_row` a meaning. */
function orderOf(table: PublishedTable): string {
  const id = columnNamed(table, 'koaid');
  const keys = [(momentOf(table) ?? dayOf(table))?.adql, id && formatName(id.name)].filter(Boolean);
  return keys.length > 0 ? ` ORDER BY ${keys.join(', ')}` : '';
}

function inRegion(table: PublishedTable, text: string): string[] {
  const guessed = findPosition(table.columns);
  const position = table.layout?.position ?? (guessed && [guessed.ra.name, guessed.dec.name]);
  const axes = (position ?? lacks(table, 'positions')).map((name) => formatName(name));
  return [`CONTAINS(POINT('ICRS', ${axes.join(', ')}), ${readRegion(text)}) = 1`];
}

/** The telescope records `targname`, and the observer types `object`. */
function withTarget(table: PublishedTable, text: string): string[] {
  const tests = ['targname', 'object']
    .flatMap((name) => columnNamed(table, name) ?? [])
    .map(({ name, type }) =>
      type === 'text' ? formatName(name) : `CAST(${formatName(name)} AS VARCHAR)`,
    )
    .map((value) => holdsName(value, text));
  return tests.length > 0 ? [`(${tests.join(' OR ')})`] : lacks(table, 'targname or object');
}

function lacks(table: PublishedTable, what: string): never {
  throw invalid(`The table ${publicName(table)} has no ${what} to search.`);
}

function refuseCriterion(name: string): never {
  throw invalid(
    `Unknown criterion ${quoted(name)}. Use instrument, ${[...CRITERIA.keys()].join(', ')}; or query_adql for any other column.`,
  );
}
