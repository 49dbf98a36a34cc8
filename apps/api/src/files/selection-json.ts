import { publicName, type ArchivedFile, type Association } from '@almagest/archive';
import type { FileSelection, FrameAssociations, SelectedFile } from '@almagest/portal/contract';
import type { Selection } from './selection';

/** The text of a `FileSelection`. Associations can be many, and so are written one by one. */
export function* selectionJson({
  files,
  missing,
  notes,
  associations,
}: Selection): Generator<string, void, void> {
  const plain = JSON.stringify({
    files: files.map(described),
    missing,
    ...(notes.length > 0 && { notes }),
  } satisfies FileSelection);
  if (!associations) return yield plain;
  yield `${plain.slice(0, -1)},"associations":[`;
  for (const [index, association] of associations.entries())
    yield `${index > 0 ? ',' : ''}${JSON.stringify(associationsOf(association))}`;
  yield ']}';
}

function described({ path, url, size = 0, link }: ArchivedFile): SelectedFile {
  return { path, url, size, link };
}

function associationsOf({
  frame,
  calibrations,
  unmatched,
  products,
}: Association): FrameAssociations {
  const own = calibrations.filter(({ through }) => !through);
  const wanted = new Set(
    [...own, ...unmatched.filter(({ through }) => !through)].map(({ kind }) => kind),
  );
  return {
    frame: frame.path,
    calibrations: calibrations.flatMap(({ file, kind, role, days, through }) =>
      file ? Object.assign(described(file), { kind, role, days, through }) : [],
    ),
    products: products.flatMap(({ file, table }) =>
      file ? { ...described(file), table: publicName(table) } : [],
    ),
    notFound: [...wanted].filter((name) => !own.some(({ kind, file }) => kind === name && file)),
  };
}
