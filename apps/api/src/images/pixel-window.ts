import { ArchiveError, invalid, quoted } from '@almagest/archive';
import type { ImageHdu, Section, Span } from '@almagest/formats';
import type { PixelsRequest } from '@almagest/portal/contract/images';
import { required, type RequestParameters } from '../http/parameters';
import { picturesIn, planeCount } from './descriptions';
import type { FileContents } from './file-contents';

/** Of one answer, which is made in memory. */
export const MAX_VALUES = 2048 * 2048;

export interface PixelWindow {
  readonly hdu: ImageHdu;
  readonly section: Section;
  readonly bin: number;
}

export function readPixelsRequest(parameters: RequestParameters): PixelsRequest {
  const whole = (name: string, least: number): number | undefined => {
    const text = parameters.get(name.toLowerCase());
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw invalid(`${name} must be a whole number from ${least} up, not ${quoted(text)}.`);
  };
  return {
    ID: required(parameters.get('id'), 'ID'),
    HDU: whole('HDU', 0),
    PLANE: whole('PLANE', 0),
    X: whole('X', 0),
    Y: whole('Y', 0),
    WIDTH: whole('WIDTH', 1),
    HEIGHT: whole('HEIGHT', 1),
    BIN: whole('BIN', 1),
  };
}

export function findWindow(contents: FileContents, request: PixelsRequest): PixelWindow {
  const { HDU, PLANE = 0, X = 0, Y = 0, BIN: bin = 1 } = request;
  const hdu = picturesIn(contents).find(({ index }) => index === (HDU ?? index));
  if (!hdu) throw invalid(`The file has no image${HDU === undefined ? '' : ` in HDU ${HDU}`}.`);
  const [width = 1, height = 1, ...others] = hdu.image.axes;
  const { WIDTH = width - X, HEIGHT = height - Y } = request;
  if (WIDTH < 1 || HEIGHT < 1 || X + WIDTH > width || Y + HEIGHT > height)
    throw invalid(`The window must lie within the image, which has ${width} × ${height} pixels.`);
  if (PLANE >= planeCount(hdu)) throw invalid(`PLANE must be less than ${planeCount(hdu)}.`);
  if (Math.ceil(WIDTH / bin) * Math.ceil(HEIGHT / bin) > MAX_VALUES)
    throw new ArchiveError(
      'too-large',
      `The window has more than the limit of ${MAX_VALUES} values. Make it smaller, or raise BIN.`,
    );
  const section = [
    { start: X, length: WIDTH },
    { start: Y, length: HEIGHT },
    ...placeOfPlane(PLANE, others),
  ];
  return { hdu, section, bin };
}

/** Planes are numbered in the order of the file, so the third axis varies fastest. */
function placeOfPlane(plane: number, axes: readonly number[]): Span[] {
  let rest = plane;
  return axes.map((length) => {
    const start = rest % length;
    rest = Math.floor(rest / length);
    return { start, length: 1 };
  });
}
