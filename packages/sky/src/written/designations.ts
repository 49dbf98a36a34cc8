// Names that are made of a position, as the IAU recommends: SDSS J155200.00+273600.0, PSR B1919+21.

import { ICRS } from '../frames/frame-names';

export interface Designation {
  /** The two coordinates, in a form that `readCoordinate` takes. */
  readonly coordinates: readonly [string, string];
  readonly frame: string;
  /** What the last digit of each stands for, in degrees. The digits after it were cut off. */
  readonly steps: readonly [number, number];
  /** In degrees, for a survey whose names have more digits than its positions deserve. */
  readonly error?: number;
}

const ROSAT_ERROR = 30 / 3600;

const ACRONYM = String.raw`(?:\[[^\]]*\] ?)?(?:[a-z\d][\w*+/-]* ){0,2}?(?:\d*[a-z][a-z\d]*[_-]?)??`;
const EQUATORIAL = new RegExp(
  String.raw`^(?:${ACRONYM}([JB]) ?|(?=\d{6,9}(?:\.\d+)?[+-]\d{6}))(\d{4,9}(?:\.\d+)?)([+-])(\d{2,8}(?:\.\d+)?)(?: ?[a-z]{1,2})?$`,
  'i',
);
/** Without decimals it is one of Giclas's stars, such as G29-38. */
const GALACTIC = /^(?:[a-z\d]+ ){0,2}G ?(?=.*\.)(\d{1,3}(?:\.\d+)?)([+-]\d\d?(?:\.\d+)?)$/i;

export function readDesignation(text: string): Designation | undefined {
  const [, l, b] = GALACTIC.exec(text) ?? [];
  if (l && b) return { coordinates: [l, b], frame: 'galactic', steps: [stepOf(l), stepOf(b)] };

  const [, letter = 'J', time, sign = '', angle] = EQUATORIAL.exec(text) ?? [];
  const [ra, dec] = [time, angle].map((digits) => (digits ? unpack(digits) : undefined));
  if (!ra || !dec) return undefined;
  return {
    coordinates: [ra.text, sign + dec.text],
    frame: letter.toUpperCase() === 'J' ? ICRS : 'B1950',
    steps: [15 * ra.step, dec.step],
    ...(/^[12]RX[SPH] ?J/i.test(text) && { error: ROSAT_ERROR }),
  };
}

/** Parts `155200.1` into `15:52:00.1`. Digits after the last pair are decimals, with or without a point. */
export function unpack(digits: string): { text: string; step: number } | undefined {
  const [, pairs = '', implied = '', stated = ''] =
    /^((?:\d\d){1,3})(\d*)(?:\.(\d*))?$/.exec(digits) ?? [];
  if (!pairs || (implied && stated)) return undefined;
  const parts = pairs.match(/../g) ?? [];
  const text = parts.join(':') + (implied || stated ? `.${implied}${stated}` : '');
  return { text, step: stepOf(text) / 60 ** (parts.length - 1) };
}

function stepOf(number: string): number {
  return 10 ** -(number.split('.')[1]?.length ?? 0);
}
