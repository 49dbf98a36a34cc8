import type { FitsFile } from '@almagest/formats';
import type { FileContents } from '../../images/file-contents';
import { announceExtensions, cutHeader, emptyPrimary } from './cut-headers';
import { paddingAfter, type HeaderLines } from './header-lines';
import type { Cut } from './plan';
import { WcsTables } from './wcs-tables';

/** An uncompressed FITS file, whose size is known before a pixel is read. */
export interface CutoutFile {
  readonly size: number;
  /** It can be read once. */
  readonly chunks: AsyncIterable<Buffer>;
}

interface Part {
  readonly header: HeaderLines;
  readonly dataSize: number;
  readonly data?: () => AsyncIterable<Buffer>;
}

/** The primary header, the cut images in their order, and the tables that their WCSs need. */
export function cutoutFile(
  fits: FitsFile,
  contents: FileContents,
  cuts: readonly Cut[],
): CutoutFile {
  const tables = new WcsTables(contents.hdus);
  const parts = cuts.map((cut): Part => {
    const { hdu, section } = cut;
    const header = cutHeader(cut, contents);
    tables.takeFor(header, section);
    const pixelBytes = Math.abs(hdu.image.bitpix) / 8;
    const dataSize = section.reduce((size, { length }) => size * length, pixelBytes);
    return { header, dataSize, data: () => fits.section(hdu, section) };
  });
  if (cuts[0]?.hdu.index !== 0)
    parts.unshift({ header: emptyPrimary(contents, cuts), dataSize: 0 });
  for (const { hdu, header } of tables.list())
    parts.push({ header, dataSize: hdu.stored.dataSize, data: () => fits.storedData(hdu) });
  if (parts[0]) announceExtensions(parts[0].header, parts.length - 1);

  const written = parts.map((part) => ({ ...part, header: part.header.bytes() }));
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const { header, data, dataSize } of written) {
      yield header;
      if (data) yield* data();
      if (paddingAfter(dataSize) > 0) yield Buffer.alloc(paddingAfter(dataSize));
    }
  }
  const size = written.reduce(
    (sum, { header, dataSize }) => sum + header.length + dataSize + paddingAfter(dataSize),
    0,
  );
  return { size, chunks: chunks() };
}
