import { isNullWord, readTime, type Card, type Field } from '@almagest/formats';
import { columnNames } from '../columns/names';
import { toDegrees } from '../columns/sexagesimal-position';
import type { FoundFile } from './fits-files';

type Cards = ReadonlyMap<string, Card>;

/** The columns that every table of headers begins with. */
export const FRAME_FIELDS: readonly Field[] = [
  { name: 'filehand', type: 'text', ucd: 'meta.id;meta.file', description: 'Path of the file' },
  { name: 'ra', type: 'double', unit: 'deg', description: 'Right ascension, from the header' },
  { name: 'dec', type: 'double', unit: 'deg', description: 'Declination, from the header' },
  {
    name: 'utdatetime',
    type: 'timestamp',
    ucd: 'time.start;obs.exposure',
    description: 'Time of the observation, in UT',
  },
  {
    name: 'file_size',
    type: 'long',
    unit: 'byte',
    ucd: 'phys.size;meta.file',
    description: 'Size of the file',
  },
  {
    name: 'file_modified',
    type: 'timestamp',
    ucd: 'time.processing;meta.file',
    description: 'When the file was last changed',
  },
];

const POSITIONS = [
  ['RA', 'DEC'],
  ['RA_DEG', 'DEC_DEG'],
  ['OBJCTRA', 'OBJCTDEC'],
  ['RA_TARG', 'DEC_TARG'],
  ['TELRA', 'TELDEC'],
  ['CRVAL1', 'CRVAL2'],
] as const;
const CLOCKS = ['UT', 'UTC', 'TIME-OBS', 'UTSTART', 'UT-STR', 'EXPSTART'];

/** The values of `FRAME_FIELDS`. */
export function frameValues({ path, size, modified }: FoundFile, cards: Cards): (string | null)[] {
  const [ra = null, dec = null] = positionIn(cards) ?? [];
  return [path, ra, dec, timeIn(cards) ?? null, String(size), modified];
}

/** The other keywords, under the names of their columns. RA and DEC are kept only where they are not plain degrees. */
export function keywordColumns(cards: Cards): [name: string, card: Card][] {
  const isPosition = (keyword: string): boolean => keyword === 'RA' || keyword === 'DEC';
  const kept = [...cards].filter(
    ([keyword, { value }]) =>
      value !== '' && !(isPosition(keyword) && Number.isFinite(Number(value))),
  );
  const names = columnNames([
    ...FRAME_FIELDS.map(({ name }) => name),
    ...kept.map(([keyword]) => (isPosition(keyword) ? `${keyword}_text` : keyword)),
  ]);
  return kept.map(([, card], index) => [names[FRAME_FIELDS.length + index] ?? '', card]);
}

/** A card's value without FITS's own spellings, so that it can be read like a cell of a text table. */
export function plainValue({ kind, value }: Card): string {
  if (kind === 'string') return value;
  if (value === 'T' || value === 'F') return String(value === 'T');
  return value.replace(/^([+-]?)0+(?=\d)/, '$1').replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, 'e');
}

function valueIn(cards: Cards, keyword: string): string | undefined {
  const card = cards.get(keyword);
  const value = card && plainValue(card).trim();
  return value === undefined || isNullWord(value) ? undefined : value;
}

function positionIn(cards: Cards): [ra: string, dec: string] | undefined {
  for (const [raKeyword, decKeyword] of POSITIONS) {
    if (raKeyword === 'CRVAL1' && !valueIn(cards, 'CTYPE1')?.startsWith('RA')) continue;
    const ra = toDegrees(valueIn(cards, raKeyword) ?? '', 'ra');
    const dec = toDegrees(valueIn(cards, decKeyword) ?? '', 'dec');
    if (ra && dec) return [ra, dec];
  }
  return undefined;
}

/** DATE-OBS, with the time of day from another keyword if it has none; else MJD-OBS. */
function timeIn(cards: Cards): string | undefined {
  // Until 1999, FITS wrote dates as dd/mm/yy.
  const date = readTime(
    (valueIn(cards, 'DATE-OBS') ?? valueIn(cards, 'DATE_OBS') ?? '').replace(
      /^(\d\d)\/(\d\d)\/(\d\d)$/,
      '19$3-$2-$1',
    ),
  );
  const times = [
    date,
    ...CLOCKS.map((keyword) => readTime(`${date ?? ''}T${valueIn(cards, keyword) ?? ''}`)),
  ];
  const mjd = Number(valueIn(cards, 'MJD-OBS') ?? valueIn(cards, 'MJD'));
  const fromMjd =
    mjd > 0 && mjd < 1e6
      ? new Date(Math.round((mjd - 40_587) * 86_400_000)).toISOString().slice(0, -1)
      : undefined;
  return (times.find((time) => time?.includes('T')) ?? fromMjd ?? date)?.slice(0, 26);
}
