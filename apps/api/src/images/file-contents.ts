import { FormatError, type FitsFile, type Hdu, type ImageHdu } from '@almagest/formats';

/** All headers of a file are in memory while it is cut. */
const MAX_HEADER_BYTES = 16 * 2 ** 20;
const MAX_HDUS = 2000;

/** These extensions are stored as images, but belong to another image's WCS. */
const DISTORTION_TABLE = /^(D2IMARR|WCSDVARR)$/;

export interface FileContents {
  readonly primary: Hdu;
  readonly hdus: readonly Hdu[];
  /** Images and cubes, and spectra that are stored as images of one axis. */
  readonly images: readonly ImageHdu[];
}

/** Reads all headers. A file that is cut short is refused. */
export async function readContents(fits: FitsFile): Promise<FileContents> {
  const hdus: Hdu[] = [];
  let bytes = 0;
  for await (const hdu of fits.hdus()) {
    bytes += hdu.stored.header.size;
    if (hdus.push(hdu) > MAX_HDUS || bytes > MAX_HEADER_BYTES)
      throw new FormatError(
        `It is past the limit of ${MAX_HDUS} HDUs, or of ${MAX_HEADER_BYTES} bytes of headers.`,
      );
  }
  const [primary] = hdus;
  if (!primary) throw new FormatError('It is not a FITS file.');
  const images = hdus.filter(
    (hdu): hdu is ImageHdu => hdu.image !== undefined && !DISTORTION_TABLE.test(nameOf(hdu)),
  );
  return { primary, hdus, images };
}

/** EXTNAME in capitals, or an empty text. */
export function nameOf({ cards }: Hdu): string {
  return cards.get('EXTNAME')?.value.trim().toUpperCase() ?? '';
}

/** EXTVER, if the header has it. */
export function versionOf({ cards }: Hdu): number | undefined {
  const card = cards.get('EXTVER');
  return card && Number(card.value);
}
