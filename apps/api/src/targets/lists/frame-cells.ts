import { APPARENT, readFrameName } from '@almagest/sky';
import { LineError } from './line-error';

/** Such a cell is a frame wherever it stands. */
export const OLD_FRAME = /^(B1950(\.0)?|fk4)$/i;
/** Such a cell may also be a kind of object. */
export const SKY_PLANE = /^(galactic|ecliptic)$/i;

const GAIA_EPOCH = /^J?(2015(\.[05]0*)?|2016(\.0*)?)$/i;

/** The frame in a row's column of equinoxes. Starlists write APP for an apparent position. */
export function readEquinox(cell: string): string {
  const frame = /^app/i.test(cell) ? APPARENT : readFrameName(cell.replace(/(?<=\d),/, '.'));
  if (frame === APPARENT)
    throw new LineError('An apparent position depends on its date. Give it for J2000.');
  if (!frame) throw new LineError(`“${cell.slice(0, 40)}” is not an equinox.`);
  return frame;
}

/** An epoch is an equinox only in the years of the classic catalogues. */
export function isClassicYear(cell: string): boolean {
  return /^[BJ]?(1900|1950|2000)([.,]0*)?$/i.test(cell);
}

/** The frame that the cells after a position state. In a starlist, any year comes first there. */
export function frameAfter(cells: readonly string[], isStarlist: boolean): string | undefined {
  const [next = ''] = cells;
  const isEquinox = isStarlist
    ? /^[BJ]?(1[89]|20)\d\d(\.\d*)?$|^app(arent)?$/i.test(next)
    : isClassicYear(next);
  if (isEquinox && GAIA_EPOCH.test(next))
    throw new LineError(
      `${next} may be an equinox, or the epoch of a position from Gaia. For Gaia's, choose the frame ICRS.`,
    );
  if (isEquinox) return readEquinox(next);
  if (/^gal$/i.test(next))
    throw new LineError('“gal” may be a frame or a kind of object. Choose the frame of the list.');
  const stated = cells
    .map((cell) =>
      /^\(?(?:eq(?:uinox)?=(.+)|(B1950(?:\.0)?|fk4|galactic|ecliptic))\)?$/i.exec(cell),
    )
    .find((found) => found !== null);
  return stated ? readEquinox(stated[1] ?? stated[2] ?? '') : undefined;
}

/** The place of a frame between the label and the position, as in `3C84;;Equatorial;B1950;03:16:29.6;+41:19:52`. */
export function findFrameBefore(cells: readonly string[], place: number): number | undefined {
  const before = cells.slice(0, place).map((cell) => cell.replace(/^\((.*)\)$/, '$1'));
  // In `Sgr A Galactic centre`, the word is a part of the label.
  const last = before.findLastIndex((cell) => !/^(J2000|)$/i.test(cell));
  const isNamed = SKY_PLANE.test(before[last] ?? '') && !/[ :h]/.test(cells[place] ?? '');
  const found = isNamed ? last : before.findIndex((cell) => OLD_FRAME.test(cell));
  return found < 0 ? undefined : found;
}

/** The frame that a row states before or after its position, which takes `width` cells from `place` on. */
export function frameAround(
  cells: readonly string[],
  place: number,
  width: number,
  isStarlist: boolean,
): string | undefined {
  const before = cells[findFrameBefore(cells, place) ?? -1];
  return before
    ? readEquinox(before.replace(/[()]/g, ''))
    : frameAfter(cells.slice(place + width), isStarlist);
}
