import { resolve } from 'node:path';
import type { Descriptor } from '../descriptor/descriptor';
import { entriesNeedingReload } from '../recipes/needs-reload';
import type { Recipe } from '../recipes/recipe';
import type { Revised } from '../revisions/revise-table';
import type { RowSource } from '../revisions/row-source';
import { notesOnVanished } from '../revisions/vanished-files';

type Outcome = Revised & { readonly kind: string };

/** What `ingest` did not do, and what a later load would undo. `earlier` is the table's recipe from before. */
export function notesOnIngest(
  request: RowSource,
  descriptor: Descriptor,
  outcome: Outcome,
  earlier: Recipe,
): string[] {
  const { table, kind, lost } = outcome;
  const { layout } = table;
  const isCreated = kind === 'created';
  const notes = notesOnVanished(
    lost,
    isCreated
      ? 'Their rows are gone too.'
      : 'Their rows stay until you withdraw them, or add --replace.',
  );
  const unused =
    isCreated || !layout
      ? []
      : entriesNeedingReload({ ...table, layout }, earlier, descriptor, false);
  if (unused.length > 0)
    notes.push(`Only --replace can change ${unused.join(', ')}, so the descriptor did not.`);
  if (isCreated && earlier.updates?.files.length)
    notes.push(
      `The earlier table had updates, which this one lacks: ${earlier.updates.patterns.join(', ')}.`,
    );
  if (isCreated && request.headers && !table.features.files)
    notes.push(
      `The files are not served. To serve them, write "files: {root: ${resolve(request.paths[0] ?? '')}}" into a file, and give that to this command with --descriptor.`,
    );
  if (earlier.appliedFrom && kind !== 'unchanged' && !(request.headers && !isCreated))
    notes.push(
      `This table is kept by ${earlier.appliedFrom}. So that the change lasts, name the file there under "${kind === 'updated' ? 'updates' : 'source'}".`,
    );
  else if (
    kind === 'updated' ||
    (kind === 'appended' && table.origin === 'headers' && !request.headers)
  )
    notes.push(
      'Loading these rows again undoes this. An archive\'s file keeps it, under "updates".',
    );
  return notes;
}
