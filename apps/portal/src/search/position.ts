export type Position = readonly [ra: number, dec: number];

const RADIAN = Math.PI / 180;
const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const PAIR = String.raw`(${NUMBER}) ?(?:deg|[d°])?(?:[ ,;]+|(?=[+-]))(?:b ?= ?)?(${NUMBER}) ?(?:deg|[d°])?`;
const DECIMAL = new RegExp(`^${PAIR}$`);
const GALACTIC = new RegExp(`^(?:(?:gal(?:actic)?|g|l ?=) ?${PAIR}|${PAIR} ?gal(?:actic)?)$`);
/** As in the names of catalogues: J155200.1+273600. */
const COMPACT = /^j?(\d\d)(\d\d)(\d\d(?:\.\d+)?)([+-])(\d\d)(\d\d)(\d\d(?:\.\d+)?)$/;

/** ICRS degrees from the usual spellings. Undefined for what looks like a name; throws for a wrong position. */
export function readPosition(written: string): Position | undefined {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/ (icrs|j2000|fk5)$/, '');
  const galactic = GALACTIC.exec(text)?.slice(1).filter(Boolean);
  if (galactic) return fromGalactic(checked(galactic.map(Number)));
  const spaced = text.replace(COMPACT, '$1 $2 $3 $4$5 $6 $7');
  const decimal = DECIMAL.exec(spaced)?.slice(1);
  if (decimal) return checked(decimal.map(Number));
  return /^[\d+-][\d\s.,;:+\-hmsd°'"′″’”]*$/.test(spaced) ? readSexagesimal(spaced) : undefined;
}

function readSexagesimal(text: string): Position {
  const parts = text.replace(/([+-]) /g, '$1').match(/[+-]?[\d.]+/g) ?? [];
  const signed = parts.findIndex((part, index) => index > 0 && /^[+-]/.test(part));
  const split = signed > 0 ? signed : parts.length / 2;
  const [ra, dec] = [parts.slice(0, split), parts.slice(split)].map((fields) => {
    const [whole = NaN, minutes = 0, seconds = 0] = fields.map(Number);
    const isValid =
      Number.isInteger(split) &&
      fields.length <= 3 &&
      [minutes, seconds].every((part) => part >= 0 && part < 60);
    if (!isValid) throw new Error('Write a position like 238.0 27.6 or 15:52:00 +27:36:00.');
    // The sign is read from the text, since -00 is no negative number.
    return (
      (fields[0]?.startsWith('-') ? -1 : 1) * (Math.abs(whole) + minutes / 60 + seconds / 3600)
    );
  });
  const inDegrees = /^[\d.]+ ?[d°]/.test(text);
  return checked([(ra ?? NaN) * (inDegrees ? 1 : 15), dec ?? NaN]);
}

function checked([lon = NaN, lat = NaN]: readonly number[]): Position {
  if (!(lon >= 0 && lon <= 360))
    throw new Error('The first coordinate must be from 0° to 360°, or 0 h to 24 h.');
  if (!(Math.abs(lat) <= 90)) throw new Error('The second coordinate must be from −90° to +90°.');
  return [rounded(lon), rounded(lat)];
}

function fromGalactic([l, b]: Position): Position {
  // The galactic pole, and the longitude of the celestial pole, as Hipparcos defines them.
  const [poleRa, poleDec, turn] = [192.85948, 27.12825 * RADIAN, (122.93192 - l) * RADIAN];
  const [sin, cos] = [Math.sin(b * RADIAN), Math.cos(b * RADIAN)];
  const x = sin * Math.cos(poleDec) - cos * Math.sin(poleDec) * Math.cos(turn);
  const y = cos * Math.sin(turn);
  const z = sin * Math.sin(poleDec) + cos * Math.cos(poleDec) * Math.cos(turn);
  return [
    rounded((poleRa + Math.atan2(y, x) / RADIAN) % 360),
    rounded(Math.atan2(z, Math.hypot(x, y)) / RADIAN),
  ];
}

/** Far below a milliarcsecond, and short enough to read in a query. */
export function rounded(degrees: number): number {
  return Number(degrees.toFixed(9));
}
