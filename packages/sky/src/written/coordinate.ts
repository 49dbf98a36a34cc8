import { degreesPer, unitNamed, type Axis, type PositionUnit } from './angles';
import { unpack } from './designations';
import { EXAMPLES, PositionError } from './position-error';

/** A number of a position, with the mark that follows it. */
export interface Part {
  readonly sign: string;
  readonly digits: string;
  /** One of `h d m s :`, `rad`, or nothing. */
  readonly mark: string;
}

const PART =
  /([+-]?) ?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(deg(?:rees?)?|h(?:ours?|rs?)?|rad(?:ians?)?|(?:arc)?(?:min|sec)|[dms°'":_])? ?/giy;

function markOf(written: string): string {
  const unit = unitNamed(written);
  if (unit) return { degrees: 'd', hours: 'h', radians: 'rad' }[unit];
  if (/^(m|'|(arc)?min)$/.test(written)) return 'm';
  if (/^(s|"|(arc)?sec)$/.test(written)) return 's';
  return written.replace('_', ':');
}

/** The numbers of a text, if it has nothing else. */
export function partsOf(text: string): Part[] | undefined {
  const found = [...text.matchAll(PART)];
  if (found.map(([whole]) => whole).join('') !== text) return undefined;
  // Something must stand between two numbers, unlike in 27.36.00.
  if (/\.\d*\./.test(text)) return undefined;
  // An S that follows no minutes, or stands apart, may mean south.
  if (/(?<![mM] ?[\d.]+)S| S/.test(text.replace(/SEC/gi, ''))) return undefined;
  // A letter that stands apart may begin a name, as in 20:30 M13.
  if (/ M(?!IN)| [HDhdm]\d/.test(text)) return undefined;
  return found.map(([, sign = '', digits = '', mark = '']) => ({
    sign,
    digits,
    mark: markOf(mark.toLowerCase()),
  }));
}

export function isWhole({ digits }: Part): boolean {
  return /^\d+$/.test(digits);
}

export interface CoordinateKind {
  /** A longitude outside the equatorial frames is written like a declination: in degrees. */
  readonly axis: Axis | 'longitude';
  /** Of a number without a mark. Undefined leaves it to the form: `238.0` is degrees, and `15:52` hours. */
  readonly unit?: PositionUnit | undefined;
}

/** In degrees. Its range is not checked. */
export function readCoordinate(parts: readonly Part[], kind: CoordinateKind): number {
  const [first, ...others] = parts;
  if (!first || parts.length > 3 || parts.at(-1)?.mark === ':') throw new PositionError(EXAMPLES);
  if (first.mark === 'h' && kind.axis !== 'ra')
    throw new PositionError('Only a right ascension can be in hours, and it comes first.');
  const size = others.length > 0 ? sumOf(first, others, kind) : sizeOf(first, kind);
  // The sign is read from the text, since -00 is no negative number.
  return first.sign === '-' ? -size : size;
}

function sizeOf({ digits, mark }: Part, kind: CoordinateKind): number {
  const axis = kind.axis === 'ra' ? 'ra' : 'dec';
  if (mark === 'm' || mark === 's') throw new PositionError(EXAMPLES);
  // Telescopes' lists have hhmmss.s, which is too long for degrees.
  const packed = /^\d{6}(\.|$)/.test(digits) && !mark && unpack(digits);
  if (packed) return readCoordinate(partsOf(packed.text) ?? [], kind);
  if (/^0\d{3}(\.|$)/.test(digits) && !mark && kind.unit !== 'degrees')
    throw new PositionError(`“${digits}” may be hours and minutes, or degrees. ${EXAMPLES}`);
  const unit = mark === 'd' ? 'degrees' : (unitNamed(mark) ?? kind.unit ?? 'degrees');
  return Number(digits) * degreesPer(unit, axis);
}

function sumOf(first: Part, others: readonly Part[], { axis, unit }: CoordinateKind): number {
  const parts = [first, ...others];
  const marks = ['hd:', 'm:', 's'];
  const isInOrder = parts.every(({ mark }, index) => marks[index]?.includes(mark));
  if (!isInOrder || others.some(({ sign }) => sign) || !parts.slice(0, -1).every(isWhole))
    throw new PositionError(EXAMPLES);
  if (others.some(({ digits }) => Number(digits) >= 60 && !isRoundedUp(digits, parts)))
    throw new PositionError('Minutes and seconds must be below 60.');
  const saysDegrees = first.digits.length === 3 || unit === 'degrees';
  const isInHours = first.mark === 'h' || (axis === 'ra' && first.mark !== 'd' && !saysDegrees);
  const sum = parts.reduce((total, { digits }, place) => total + Number(digits) / 60 ** place, 0);
  return isInHours ? 15 * sum : sum;
}

/** Programs that round 59.97 seconds print 60.0. */
function isRoundedUp(digits: string, parts: readonly Part[]): boolean {
  return Number(digits) === 60 && parts[2]?.digits === digits && parts[1]?.digits !== digits;
}
