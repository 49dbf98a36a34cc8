import { posix } from 'node:path';
import {
  ArchiveError,
  publicName,
  type ArchivedFile,
  type Calibration,
  type FileTable,
  type Related,
  type Wanted,
} from '@almagest/archive';
import { linkTo, type Link } from './link';

/** They are looked for apart, so that a failure of one leaves the other. */
const SEARCHES: readonly Wanted[] = [
  { calibrations: true, products: false },
  { calibrations: false, products: true },
];

type Find = (
  table: FileTable,
  values: readonly string[],
  wanted: Wanted,
) => Promise<ReadonlyMap<string, Related>>;

/** The links to each frame's calibrations and products. A search that fails gives rows with its cause instead. */
export async function relatedLinks(
  frames: readonly ArchivedFile[],
  find: Find,
  signal: AbortSignal,
): Promise<Map<ArchivedFile, Link[]>> {
  const links = new Map<ArchivedFile, Link[]>();
  for (const table of new Set(frames.map((frame) => frame.table))) {
    const own = new Set(frames.filter((frame) => frame.table === table));
    const values = [...own].map(({ value }) => value);
    for (const wanted of SEARCHES) {
      const found = await find(table, values, wanted).catch((error: unknown) => {
        if (signal.aborted || !(error instanceof ArchiveError)) throw error;
        return error;
      });
      for (const frame of own) {
        const more =
          found instanceof ArchiveError
            ? failureRows(table, wanted, found)
            : linksTo(found.get(frame.value));
        links.set(frame, [...(links.get(frame) ?? []), ...more]);
      }
    }
  }
  return links;
}

/** A row for each term that the links could have had, since a client may look at one term alone. */
function failureRows({ features }: FileTable, wanted: Wanted, error: ArchiveError): Link[] {
  const roles = features.calibrations?.kinds.map(({ role }) => role);
  const terms = wanted.calibrations ? [...new Set(roles)] : features.products ? ['derivation'] : [];
  const what = wanted.calibrations ? 'calibrations' : 'products';
  return terms.map((term) => ({
    semantics: `#${term}`,
    error_message: `${faultName(error)}: The search for ${what} failed. ${error.message}`,
  }));
}

function faultName({ kind }: ArchiveError): string {
  if (kind === 'too-large') return 'UsageFault';
  return kind === 'too-many' || kind === 'unavailable' ? 'TransientFault' : 'FatalFault';
}

/** A client expects an address in each link, so a file that the archive lacks gets none. */
function linksTo(related: Related | undefined): Link[] {
  const { calibrations = [], products = [] } = related ?? {};
  return [
    ...calibrations.flatMap((calibration) => {
      const { file, role, through } = calibration;
      // A flat's dark must not be taken for the frame's own.
      return file ? linkTo(file, `#${through ? 'calibration' : role}`, describe(calibration)) : [];
    }),
    ...products.flatMap(({ file, path, table }) =>
      file ? linkTo(file, '#derivation', `${posix.basename(path)}, from ${publicName(table)}`) : [],
    ),
  ];
}

function describe({ kind, path, days, through }: Calibration): string {
  const hours = 24 * Math.abs(days);
  const span = hours < 48 ? `${hours.toFixed(2)} hours` : `${(hours / 24).toFixed(1)} days`;
  const other = through ? posix.basename(through) : 'the frame';
  return `${kind}: ${posix.basename(path)}, ${span} ${days < 0 ? 'before' : 'after'} ${other}`;
}
