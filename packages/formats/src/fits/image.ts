import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import type { BinnedImage } from './binning';
import { FitsFile } from './fits-file';
import { isImageHdu } from './hdu';

/** A file's first image, or the first plane of a cube, binned to at most `size` pixels a side. */
export async function readBinnedImage(file: OpenFile, size: number): Promise<BinnedImage> {
  const fits = await FitsFile.of(file);
  for await (const hdu of fits.hdus()) {
    if (!isImageHdu(hdu) || hdu.image.axes.length < 2) continue;
    const plane = hdu.image.axes.map((length, axis) => ({
      start: 0,
      length: axis < 2 ? length : 1,
    }));
    const longest = Math.max(...plane.map(({ length }) => length));
    return await fits.binned(hdu, plane, Math.ceil(longest / size));
  }
  throw new FormatError('It holds no image.');
}
