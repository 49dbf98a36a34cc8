import type { Wcs } from '@almagest/sky';
import type { ReactNode } from 'react';
import type { ImageInfo } from '../../../contract/images';
import type { Point } from '../../canvas/picking';
import { valueAt, type Pixels } from './images';
import { toSexagesimal } from './sexagesimal';

interface Props {
  readonly image: ImageInfo;
  readonly wcs: Wcs | undefined;
  /** The finest first. */
  readonly layers: readonly Pixels[];
  /** In the image's pixels. */
  readonly point: Point;
  /** A screen reader should speak each step of the keys, but not each move of the mouse. */
  readonly isSpoken: boolean;
}

/** The pixel, its value and the sky position at a point. */
export function Readout({ image, wcs, layers, point: [x, y], isSpoken }: Props): ReactNode {
  const pixel: Point = [Math.round(x), Math.round(y)];
  const isOnImage = Math.min(...pixel) >= 1 && pixel[0] <= image.width && pixel[1] <= image.height;
  const position = wcs?.toSky(x, y);
  const layer = layers.find((pixels) => valueAt(pixels, ...pixel) !== undefined);
  const [value, bin = 1] = [layer && valueAt(layer, ...pixel), layer?.bin];
  const entry = (name: string, text: string | false | undefined): ReactNode => (
    <div>
      <dt>{name}</dt>
      <dd>{text || '–'}</dd>
    </div>
  );
  return (
    <dl className="readout" aria-live={isSpoken ? 'polite' : 'off'} aria-atomic>
      {entry('Pixel', isOnImage && `${x.toFixed(1)}, ${y.toFixed(1)}`)}
      {entry(
        bin > 1 ? `Value, mean of ${bin} × ${bin}` : 'Value',
        value !== undefined && describeValue(value, image.unit),
      )}
      {wcs && entry('RA, Dec (ICRS)', position && toSexagesimal(position))}
      {wcs && entry('In degrees', position?.map((degrees) => degrees.toFixed(7)).join(' '))}
    </dl>
  );
}

function describeValue(value: number, unit = ''): string {
  // A float of 32 bits has seven digits.
  return Number.isNaN(value) ? 'blank' : `${Number(value.toPrecision(7))} ${unit}`.trim();
}
