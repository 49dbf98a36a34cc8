import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { IncomingTable } from '@almagest/formats';
import { spellingOf, withPlainNames, type Named } from '../columns/names';
import { withoutSampleMark } from '../recipes/sample-mark';
import { Pager } from './pager';
import { findSpelled, type RemoteMetadata } from './remote-table';
import { SavedPages } from './saved-pages';
import { openSource, pagesFolder, type MirrorEvents, type MirrorRequest } from './source';
import { withTimes } from './text-times';

export interface WholeCopy {
  readonly table: IncomingTable;
  readonly principal: Named[] | undefined;
  /** Deletes the saved pages. Call it once the table is loaded. */
  readonly discard: () => Promise<void>;
}

/** Fetches a table with what its service says of it. Resumes an interrupted copy of the same source, if there is one. */
export async function fetchWhole(request: MirrorRequest, events: MirrorEvents): Promise<WholeCopy> {
  const { source, home } = request;
  const remote = await openSource(request, events);
  const key = remote.chooseKey(source.key);
  const identity = createHash('sha256')
    .update(JSON.stringify([source.url, source.table, source.where, key.name]))
    .digest('hex')
    .slice(0, 16);
  const pages = await SavedPages.open(join(pagesFolder(home), identity));
  if (pages.state.pages > 0)
    events.onNote(`Going on after the ${pages.state.rowCount} rows that are saved.`);

  const total = await remote.count();
  events.onRows(pages.state.rowCount, total);
  await new Pager(source.pageRows, events.onNote).fetch({
    table: remote,
    key,
    from: pages.state,
    async onPage(page, next) {
      await pages.add(page, next);
      events.onRows(pages.state.rowCount, total);
    },
  });

  const now = await remote.count();
  const saved = await withTimes(pages.toTable(), {
    spellingOfNull: (field) => remote.spellingOfNull(field),
  });
  const notes =
    saved.rowCount === now
      ? []
      : [`The table changed while it was copied: it has ${now} rows now.`];
  return {
    ...described({ ...saved, notes }, await remote.metadata()),
    discard: () => pages.remove(),
  };
}

function described(
  table: IncomingTable,
  { description, columns }: RemoteMetadata,
): Omit<WholeCopy, 'discard'> {
  const stated = table.fields.map((field) => findSpelled(columns, spellingOf(field)));
  const fields = table.fields.map((field, index) => {
    const {
      unit = stated[index]?.unit,
      ucd = stated[index]?.ucd,
      description: text = stated[index]?.description,
    } = field;
    return { ...field, unit, ucd, description: text };
  });
  const principal = withPlainNames(fields).filter((_, index) => stated[index]?.principal);
  return {
    // A copy of another archive's sample is the operator's own table, which `sample --remove` must not drop.
    table: { ...table, fields, description: description && withoutSampleMark(description) },
    principal: principal.length > 0 ? principal : undefined,
  };
}
