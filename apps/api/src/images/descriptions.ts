import type { ImageHdu } from '@almagest/formats';
import type { ImageInfo } from '@almagest/portal/contract/images';
import { readWcs } from '@almagest/sky';
import { versionOf, type FileContents } from './file-contents';
import { locateImages } from './image-wcs';
import { keywordsOf, keywordsUsedBy } from './keywords';

/** The HDUs that a viewer can show. */
export function picturesIn({ images }: FileContents): ImageHdu[] {
  return images.filter(({ image }) => image.axes.length >= 2);
}

export function planeCount({ image }: ImageHdu): number {
  return image.axes.slice(2).reduce((count, length) => count * length, 1);
}

export async function describeImages(contents: FileContents): Promise<ImageInfo[]> {
  const { located } = await locateImages(contents);
  return picturesIn(contents).map((hdu) => {
    const [width = 1, height = 1] = hdu.image.axes;
    const own = keywordsOf(hdu);
    const name = own.text('EXTNAME');
    const keywords = located.get(hdu)?.keywords;
    return {
      hdu: hdu.index,
      name: name && [name, versionOf(hdu) ?? []].flat().join(),
      width,
      height,
      planes: planeCount(hdu),
      unit: own.text('BUNIT'),
      wcsKeywords: keywords ? keywordsUsedBy(readWcs, keywords) : {},
    };
  });
}
