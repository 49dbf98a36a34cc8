import {
  findPosition,
  invalid,
  quoted,
  type Example,
  type PublishedColumn,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { findNameColumns, type Layout } from '@almagest/archive/publishing';
import { retypeTable, type Field, type IncomingTable, type Row } from '@almagest/formats';
import { withAddedCells } from '../added/added-columns';
import { columnsNamed } from '../columns/look-up';
import { notesOnTwins, withColumnNames } from '../columns/names';
import type { Descriptor } from '../descriptor/descriptor';
import { featureChoicesOf, type FeatureChoices } from '../features/features';
import { chooseBtree, chooseKey } from './guesses';
import { inPlainNames, withKeptNames } from './kept-names';
import { planAdditions } from './plan-additions';
import { choosePrincipal } from './principal';
import { withStatedMetadata } from './stated-metadata';

/** About this many cells are looked at to choose a key and a position. */
const SAMPLE_CELLS = 500_000;

/** All that is decided about a table before it is loaded. */
export interface TablePlan
  extends TableName, Pick<PublishedTable, 'description' | 'columns' | 'origin'> {
  readonly layout: Layout;
  /** A key is guessed from the first rows. If later rows repeat it, the table is loaded without a key. */
  readonly keyIsGuess?: boolean;
  /** If the descriptor has none, some are made from the loaded rows. */
  readonly examples?: readonly Example[] | undefined;
  readonly choices?: FeatureChoices | undefined;
}

/** A plan, and rows with its columns. */
export interface PlannedTable extends Pick<IncomingTable, 'rows' | 'rowCount'> {
  readonly plan: TablePlan;
  /** The row counts of the files, if a row replaces one with its key from an earlier file. */
  readonly layers?: readonly number[] | undefined;
  /** What was decided that the operator should check. */
  readonly notes?: readonly string[];
  /** More of that, once the rows have been read. */
  readonly notesOnRows?: () => readonly string[];
}

/** All its notes. Call this when its rows have been read. */
export function notesOfPlan({ notes = [], notesOnRows }: PlannedTable): string[] {
  return [...notes, ...(notesOnRows?.() ?? [])];
}

export interface PlanOptions {
  readonly origin?: TablePlan['origin'];
  /** Publish the columns as the file spells them, and not in lower case. */
  readonly keepNames?: boolean | undefined;
}

export async function planTable(
  name: TableName,
  given: IncomingTable,
  written: Descriptor = {},
  { origin = 'files', keepNames = false }: PlanOptions = {},
): Promise<PlannedTable> {
  const named = withColumnNames(given);
  const descriptor = inPlainNames(written, named.fields, keepNames);
  const planned = await planInPlainNames(name, named, descriptor, origin);
  const plan = keepNames ? withKeptNames(planned.plan) : planned.plan;
  return { ...planned, plan, notes: [...notesOnTwins(plan.columns), ...(planned.notes ?? [])] };
}

async function planInPlainNames(
  name: TableName,
  named: IncomingTable,
  descriptor: Descriptor,
  origin: TablePlan['origin'],
): Promise<PlannedTable> {
  const table = await retypeTable(
    named,
    named.fields.map((field) => descriptor.columns?.get(field.name)?.type ?? field.type),
  );
  const sample = await sampleOf(table);
  const own = table.fields.map((field) => withStatedMetadata(field, descriptor));

  const additions = await planAdditions(name, { ...table, fields: own }, sample, descriptor);
  const plan = planLayout(additions.columns, {
    ...descriptor,
    position: additions.position,
    key: descriptor.key ?? chooseKey(own, sample),
  });
  const layout = { ...plan.layout, ...additions.layout, headers: descriptor.headers };
  return {
    plan: {
      ...name,
      ...plan,
      layout,
      origin,
      keyIsGuess: !descriptor.key,
      description: descriptor.description ?? table.description,
    },
    ...withAddedCells(table, layout),
    rowCount: table.rowCount,
    notes: additions.notes,
  };
}

/** Decides the layout, and marks the columns accordingly. */
export function planLayout(
  fields: readonly PublishedColumn[],
  descriptor: Descriptor,
): Pick<TablePlan, 'columns' | 'layout' | 'examples' | 'choices'> {
  const {
    key = [],
    indexes: { btree = chooseBtree(fields), trigram = findNameColumns(fields) } = {},
    examples,
  } = descriptor;
  const table = { columns: fields };
  const found = findPosition(fields);
  const [ra, dec] = descriptor.position
    ? columnsNamed(table, descriptor.position)
    : [found?.ra, found?.dec];
  const position = ra && dec && ([ra.name, dec.name] as const);
  requireTypes(
    [ra, dec],
    ['double', 'float', 'int', 'short', 'long'],
    'a position, which is two numbers in degrees or two sexagesimal texts',
  );
  requireTypes(columnsNamed(table, trigram), ['text'], 'a trigram index, which needs text');

  const searched = [...key, ...(position ?? []), ...btree, ...trigram];
  const principal = descriptor.principal ?? choosePrincipal(fields, searched);
  columnsNamed(table, [...searched, ...(descriptor.columns?.keys() ?? [])]);
  const shown = columnsNamed(table, principal);
  const columns = fields.map((column): PublishedColumn => {
    const axis = column === ra ? 'ra' : column === dec ? 'dec' : undefined;
    const stated = descriptor.columns?.get(column.name);
    // Clients take the columns marked as main for the position, so only one pair may be.
    const ucdUnlessMain =
      position && /^pos\.eq\.(ra|dec);meta\.main$/i.test(column.ucd ?? '')
        ? column.ucd?.split(';')[0]
        : column.ucd;
    return {
      ...column,
      unit: column.unit ?? (axis && 'deg'),
      ucd: stated?.ucd ? column.ucd : axis ? `pos.eq.${axis};meta.main` : ucdUnlessMain,
      indexed: searched.includes(column.name),
      principal: shown.includes(column),
    };
  });
  // The key's first column needs no btree index: the primary key's index serves it.
  return {
    columns,
    examples,
    choices: featureChoicesOf(descriptor),
    layout: { key, position, btree: btree.filter((name) => name !== key[0]), trigram },
  };
}

function requireTypes(
  fields: readonly (Field | undefined)[],
  types: readonly string[],
  use: string,
): void {
  const misfit = fields.find((field) => field && !types.includes(field.type));
  if (misfit)
    throw invalid(`The ${misfit.type} column ${quoted(misfit.name)} cannot be used for ${use}.`);
}

async function sampleOf({ fields, rows }: IncomingTable): Promise<Row[]> {
  const sample: Row[] = [];
  for await (const batch of rows()) {
    for (const row of batch) sample.push(row);
    if (sample.length * fields.length > SAMPLE_CELLS) break;
  }
  return sample;
}
