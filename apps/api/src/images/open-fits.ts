import { invalid, type ArchivedFile, type StoredFile } from '@almagest/archive';
import { FitsFile, FormatError } from '@almagest/formats';
import { lackingFile, noSuchFile } from '../files/absent-files';

/** Lends `use` the file as FITS. What is wrong with the file becomes an error for the caller. */
export async function withFits<Outcome>(
  found: ArchivedFile | undefined,
  signal: AbortSignal,
  use: (fits: FitsFile, file: StoredFile) => Promise<Outcome>,
): Promise<Outcome> {
  if (found?.link !== undefined)
    throw invalid('The file is in another archive, so its pixels cannot be read here.');
  const file = await found?.open();
  if (!found) throw noSuchFile();
  if (!file) throw lackingFile();
  file.signal = signal;
  try {
    return await use(await FitsFile.of(file), found);
  } catch (error) {
    throw error instanceof FormatError
      ? invalid(`The file cannot be read. ${error.message}`)
      : error;
  } finally {
    await file.close();
  }
}
