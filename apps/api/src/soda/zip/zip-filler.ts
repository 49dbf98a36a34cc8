import { ArchiveError, invalid, type ArchivedFile, type Config } from '@almagest/archive';
import type { DownloadCounter } from '../../files/download-counter';
import { MANIFEST_NAME } from '../../files/manifest';
import { NOTES_NAME, notesFile } from '../../files/upload-notes';
import { inPieces } from '../../http/pieces';
import { Cutter, stemOf } from '../cutter';
import type { Filter } from '../cutting/plan';
import { regionOf } from '../regions';
import { EntryNames } from './entry-names';
import type { AddEntry } from './growing-zip';
import { manifestLines, type Outcome } from './manifest';
import type { Target, TargetList } from './targets';

/** A ZIP may hold as many bytes as this many of the largest cutouts. */
const LARGEST_CUTOUTS = 16;

export function maxZipBytes({ maxCutoutBytes }: Config): number {
  return LARGEST_CUTOUTS * maxCutoutBytes;
}

/** Puts the cutouts of a target list into a ZIP. A row that fails gets its cause in the manifest. */
export class ZipFiller {
  private readonly cutter: Cutter;
  private readonly names = new EntryNames();
  private bytes = 0;
  /** The time that the caller takes to read does not count. */
  private cuttingMilliseconds = 0;
  /** Once it is set, no further row is cut. */
  private limitReached: string | undefined;

  constructor(
    private readonly config: Config,
    private readonly add: AddEntry,
    private readonly counted: DownloadCounter,
    private readonly signal: AbortSignal,
  ) {
    this.cutter = new Cutter(config);
  }

  async fill(
    { targets, notes }: TargetList,
    files: ReadonlyMap<string, ArchivedFile>,
  ): Promise<void> {
    if (notes.length > 0) await this.add(NOTES_NAME, [notesFile(notes)]);
    const outcomes: Outcome[] = [];
    for (const [index, target] of targets.entries()) {
      const label = target.name?.trim() || `row${index + 1}`;
      try {
        const file = target.file === undefined ? undefined : files.get(target.file);
        outcomes.push({ target, cutout: await this.addCutout(file, filterOf(target), label) });
      } catch (error) {
        this.signal.throwIfAborted();
        if (!(error instanceof ArchiveError)) throw error;
        outcomes.push({ target, problem: error.message });
      }
    }
    await this.add(MANIFEST_NAME, inPieces(manifestLines(outcomes), '\r\n'));
  }

  /** Gives the cutout's name in the ZIP. */
  private async addCutout(
    file: ArchivedFile | undefined,
    filter: Filter,
    label: string,
  ): Promise<string> {
    const { asyncSeconds } = this.config;
    if (this.cuttingMilliseconds > 1000 * asyncSeconds) this.reach(`${asyncSeconds} s of cutting`);
    if (this.limitReached) throw invalid(this.limitReached);

    let name = '';
    let since = performance.now();
    const pause = (): void => void (this.cuttingMilliseconds += performance.now() - since);
    const hasPixels = await this.cutter
      .cut(file, filter, this.signal, async ({ source, size, chunks }) => {
        this.bytes += size;
        const maxBytes = maxZipBytes(this.config);
        if (this.bytes > maxBytes) throw invalid(this.reach(`${maxBytes} bytes`));
        name = this.names.next(label, stemOf(source.path));
        pause();
        await this.add(name, this.counted({ ...source, size }, chunks));
        since = performance.now();
      })
      .finally(pause);
    if (!hasPixels) throw invalid('The circle is off the image.');
    return name;
  }

  private reach(limit: string): string {
    return (this.limitReached ??= `The ZIP has reached its limit of ${limit}. Ask for this row again.`);
  }
}

function filterOf({ file, ra, dec, radius }: Target): Filter {
  if (file === undefined) throw invalid('The row names no file.');
  if (ra === undefined || dec === undefined || radius === undefined)
    throw invalid('The row lacks its ra, dec or radius.');
  return { region: regionOf({ kind: 'CIRCLE', numbers: [ra, dec, radius] }) };
}
