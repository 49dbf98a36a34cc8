import {
  ArchiveError,
  invalid,
  publicName,
  quoted,
  type Database,
  type PublishedColumn,
  type PublishedTable,
} from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import type { Field } from '@almagest/formats';
import { describeChoices, findColumn } from '../../columns/look-up';
import { spellingOf } from '../../columns/names';
import { counted } from '../../counted';
import { defined } from '../../descriptor/overlay';
import { readRecipe, type Recipe } from '../../recipes/recipe';
import { isSample } from '../../recipes/sample-mark';
import { reviseTable, type Revised } from '../../revisions/revise-table';
import type { RowChange } from '../../revisions/revision';
import { hasOtherSource, recordOf } from '../mirror-record';
import { Pager } from '../pager';
import {
  advising,
  descriptorOf,
  openSource,
  pagesFolder,
  type MirrorEvents,
  type MirrorRequest,
} from '../source';
import { withTimes } from '../text-times';
import { fetchHigherValues } from './by-column';
import { fetchMissingKeys } from './by-key';
import { CopiedColumn } from './copied-column';
import { NewRows } from './new-rows';
import type { Search } from './search';

export interface UpdateRequest extends MirrorRequest {
  /** The column in which new rows have higher values. Without it, they are found by the table's key. */
  readonly by?: string | undefined;
}

export type Updated = Pick<Revised, 'table' | 'added' | 'replaced' | 'differences' | 'notes'>;

/** Adds to a mirror the rows that its service has gained: all of them, or none. */
export async function updateMirror(
  database: Database,
  given: UpdateRequest,
  events: MirrorEvents,
): Promise<Updated> {
  const descriptor = await descriptorOf(given);
  const { table, recipe } = await findMirror(database, given);
  const { mirror } = recipe;
  const source = { ...given.source, where: given.source.where ?? mirror?.where };
  const request = { ...given, source };
  const copied = new CopiedColumn(database.pool, table, tellingColumn(table, given.by));
  const isSameSelection = mirror !== undefined && source.where === mirror.where;

  const search = await beginSearch(
    request,
    copied,
    isSameSelection ? mirror.surplus : 0,
    events,
  ).catch(advising('Nothing was changed.'));
  try {
    const { rows, surplus } = await fetchNewRows(search, table, given.by).catch(
      advising('Nothing was changed.'),
    );
    request.signal.throwIfAborted();
    const isAsBefore =
      rows.kind === 'keep' &&
      isSameSelection &&
      surplus === search.surplus &&
      Object.keys(defined(descriptor)).length === 0;
    const origins = (now: Recipe): Partial<Recipe> => {
      if (now.mirror?.fetchId !== mirror?.fetchId || now.source)
        throw new ArchiveError(
          'conflict',
          `Another command has loaded ${publicName(table)} meanwhile, so this one changed nothing.`,
        );
      return { mirror: recordOf(source, surplus) };
    };
    const updated: Updated = isAsBefore
      ? { table, added: 0, replaced: 0, differences: [], notes: [] }
      : await reviseTable(
          database,
          { name: request.name, rows, descriptor, origins },
          events.progressFor(search.newRows.count),
        );
    const notes = notesOnCounts(search, (await copied.countRows()) - search.total, surplus);
    return { ...updated, notes: [...updated.notes, ...notes] };
  } finally {
    await search.newRows.close();
  }
}

async function findMirror(
  { pool }: Database,
  { name, source }: MirrorRequest,
): Promise<{ table: PublishedTable; recipe: Recipe }> {
  const table = await findPublished(pool, name);
  if (!table)
    throw new ArchiveError(
      'not-found',
      `There is no table ${publicName(name)} to update. Copy it first, without --update.`,
    );
  const recipe = await readRecipe(pool, table);
  if (isSample(table) || hasOtherSource(table, recipe, source)) {
    const { mirror, source: files } = recipe;
    const what = mirror && !files ? `a mirror of ${mirror.table} at ${mirror.url}` : 'no mirror';
    throw new ArchiveError(
      'conflict',
      `The table ${publicName(table)} is ${what}, so these rows cannot be added to it. To load it anew, use --replace.`,
    );
  }
  return { table, recipe };
}

const KEY_TYPES = ['text', 'short', 'int', 'long'];
const ORDERED_TYPES = [...KEY_TYPES, 'float', 'double', 'date', 'timestamp'];

/** The column by which new rows are told from those that the table has. */
function tellingColumn(table: PublishedTable, by: string | undefined): PublishedColumn {
  if (by === undefined) {
    const [name, second] = table.layout?.key ?? [];
    const key = table.columns.find((column) => column.name === name);
    if (key && !second && KEY_TYPES.includes(key.type)) return key;
    throw invalid(
      `The table ${publicName(table)} has no key of one text or whole number. With --update-by, name a column in which new rows have higher values.`,
    );
  }
  const column = findColumn(table, by);
  if (!column)
    throw invalid(
      `The table ${publicName(table)} has no column ${quoted(by)}. ${describeChoices(table.columns, by)}`,
    );
  if (!ORDERED_TYPES.includes(column.type))
    throw invalid(
      `--update-by needs a number, a time or a text, and ${column.name} is ${column.type}.`,
    );
  return column;
}

async function beginSearch(
  request: MirrorRequest,
  copied: CopiedColumn,
  surplus: number,
  events: MirrorEvents,
): Promise<Search> {
  const { source, home } = request;
  const remote = await openSource(request, events);
  const total = await remote.count();
  const expected = total - ((await copied.countRows()) - surplus);
  const pager = new Pager(source.pageRows, events.onNote);
  const newRows = await NewRows.open(
    pagesFolder(home),
    pager,
    remote.chooseKey(source.key),
    (count) => events.onRows(count, Math.max(count, expected)),
  );
  return { remote, total, copied, surplus, pager, newRows };
}

async function fetchNewRows(
  search: Search,
  table: PublishedTable,
  by: string | undefined,
): Promise<{ rows: RowChange; surplus: number }> {
  const { remote, newRows } = search;
  let { surplus } = search;
  if (by === undefined) surplus = await fetchMissingKeys(search);
  else await fetchHigherValues(search, Boolean(table.layout?.key.length));
  if (newRows.count === 0) return { rows: { kind: 'keep' }, surplus };
  const source = await withTimes(newRows.toTable(), {
    spellingOfNull: (field) => remote.spellingOfNull(field),
    keepsText: (field: Field) => findColumn(table, spellingOf(field))?.type === 'text',
  });
  return { rows: { kind: 'add', source }, surplus };
}

/** `excess` is how many more rows the copy has now than the service had. */
function notesOnCounts(before: Search, excess: number, surplus: number): string[] {
  const lacking = surplus - excess;
  return [
    ...(surplus > before.surplus
      ? [
          `The service no longer has ${counted(surplus, 'row')} of the copy. Only --replace removes rows.`,
        ]
      : []),
    ...(lacking > 0
      ? [
          `The service has ${counted(lacking, 'row')} that this update did not find. --replace fetches all rows, and --update without --update-by all that have a key.`,
        ]
      : []),
  ];
}
