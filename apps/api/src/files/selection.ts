import { folderOf, type ArchivedFile, type Association, type RelatedFile } from '@almagest/archive';

export interface Selection {
  readonly tableName: string;
  /** Each once. */
  readonly files: readonly ArchivedFile[];
  /** The paths that the caller asked for and that gave no file, spelled as they were sent. */
  readonly missingFrames: readonly string[];
  /** Those, and the calibrations and products whose rows name no file. */
  readonly missing: readonly string[];
  /** What was assumed in reading the query's uploads. */
  readonly notes: readonly string[];
  /** If the caller asked for calibrations or products: one for each frame. */
  readonly associations?: readonly Association[] | undefined;
}

/** The selection with its frames' calibrations and products, under the paths that they get in a download. */
export function withAssociations(selection: Selection, found: Iterable<Association>): Selection {
  const files = new Map(selection.files.map((file) => [file.path, file]));
  const missing = new Set(selection.missing);
  const place = <Related extends RelatedFile>(related: Related, folder: string): Related => {
    const path = folder + related.path;
    const file = related.file && (folder ? { ...related.file, path } : related.file);
    if (!file) missing.add(path);
    else if (!files.has(path)) files.set(path, file);
    return folder ? { ...related, path, file } : related;
  };
  const associations = [...found].map(({ frame, calibrations, unmatched, products }) => {
    // In a selection from ObsCore, each table's files are in a folder already.
    const own = frame.folder ?? '';
    const through = <Entry extends { through?: string | undefined }>(entry: Entry): Entry =>
      entry.through ? { ...entry, through: own + entry.through } : entry;
    return {
      frame,
      calibrations: calibrations.map((calibration) => through(place(calibration, own))),
      unmatched: unmatched.map(through),
      products: products.map((product) => {
        const folder = folderOf(product.table);
        return place(product, folder === folderOf(frame.table) ? own : folder);
      }),
    };
  });
  return { ...selection, files: [...files.values()], missing: [...missing], associations };
}
