import { APPARENT, readFrameName } from '@almagest/sky';
import { LineError } from './line-error';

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
