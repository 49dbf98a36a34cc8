import { framesOfColumn, namedPositions, unitOfColumn } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { unitNamed, type PositionUnit } from '@almagest/sky';
import { kindOf } from './angle-cells';
import type { Cut } from './rows';

/** What a header says. Places count from 0. */
export interface Header {
  readonly names: readonly string[];
  readonly separator: string;
  readonly label: number | undefined;
  /** One column with both coordinates, a pair, or the parts of a position that CDS splits up. */
  readonly position: readonly number[] | undefined;
  readonly equinox: number | undefined;
  readonly unit: PositionUnit | 'other' | undefined;
  readonly frame: string | undefined;
}

/** The likeliest first. */
const LABELS = [
  /^(label|((target|targ|object|obj|star|source|src|pl)_?)?names?|targets?|objects?|main_id|designation)$/,
  /^(stars?|sources?|identifier|field|galaxy|.+_?name)$/,
  /^(id|.+_id|(obj|koa)id)$/,
  /^(hip|hd|hr|sao|ngc|ic|ugc|pgc|messier)$/,
];

/** As many as an upload can have. */
const MAX_COLUMNS = 1600;

const PROSE = /^(and|of|in|the|with|for|are|is|from|as)$/i;
const COORDINATE_UNIT = /^(h+[: ]?m+[: ]?s+|d+[: ]?m+[: ]?s+)[.s]*$|^[BJ]\d{4}/i;

/** `R.A. (J2000)` is the column `ra`, with a remark that may give its unit or frame. */
function plainField(field: Field): Field {
  const remarks = field.name.match(/(?<=[([])[^()[\]]*/g) ?? [];
  const name = field.name
    .replace(/[([][^()[\]]*[)\]]/g, ' ')
    .toLowerCase()
    .replace('ℓ', 'l')
    .replace(/^([lb])_?gal$/, '$1')
    .replace(/^r\. ?a\b|right[ _]?asc(ension)?|^(α|alpha)(?= *$| *[j\d])/, 'ra')
    .replace(/declination|^(δ|delta)(?= *$| *[j\d])/, 'dec')
    .match(/[\p{L}\p{N}]+/gu)
    ?.join('_');
  const unit = remarks
    .flatMap((remark) => remark.split(/[ ,]+/))
    .find((word) => unitNamed(word) ?? /^(mas|arcsec|arcmin)$/.test(word));
  const description = [field.description, ...remarks.map((remark) => `(${remark})`)].join(' ');
  return { ...field, name: name ?? '', unit: field.unit ?? unit, description };
}

export function findPositionAmong(
  fields: readonly Field[],
): { places: number[]; frame: string | undefined } | undefined {
  const plain = fields.map(plainField);
  // In an ephemeris, Delta is a distance and alpha a phase angle, so any other names come first.
  const others = plain.filter((_, place) => !/^(α|δ|alpha|delta)/i.test(fields[place]?.name ?? ''));
  const [found] = [...namedPositions(others), ...namedPositions(plain)];
  return (
    found && { places: found.columns.map((field) => plain.indexOf(field)), frame: found.frame }
  );
}

export function findLabel(
  fields: readonly Field[],
  taken: readonly number[] = [],
): number | undefined {
  const names = fields.map((field) => plainField(field).name);
  const places = [
    ...LABELS.slice(0, 1).map((pattern) => names.findIndex((name) => pattern.test(name))),
    fields.findIndex(({ ucd }) => ucd === 'meta.id;meta.main'),
    ...LABELS.slice(1).map((pattern) => names.findIndex((name) => pattern.test(name))),
  ];
  return places.find((place) => place >= 0 && !taken.includes(place));
}

/** The header that a row would be, unless it has values. `below` is the next row, which may hold units. */
export function readHeader(row: Cut, below?: Cut): Header | undefined {
  if (row.cells.length > MAX_COLUMNS) return undefined;
  const names = row.separator === ' ' ? withNamesJoined(row.cells) : row.cells;
  // pandas numbers the columns that have no name.
  const isValue = (name: string): boolean =>
    /^\d+$/.test(name)
      ? row.separator === ' '
      : kindOf(name) !== undefined || /[=:] ?[+-]?\d{1,3}\b/.test(name);
  if (names.some(isValue)) return undefined;
  if (row.separator === ' ' && names.some((name) => PROSE.test(name))) return undefined;
  const fields = names.map((name): Field => ({ name, type: 'text' }));
  const position = findPositionAmong(fields);
  const [first = -1, second = -1] = position?.places ?? [];
  const units = below && isRowOfUnits(below) ? below.cells : [];
  // Spaces do not show the empty cells of a row of units.
  const unit = units.length === names.length ? units[first] : units.find(isCoordinateUnit);
  const title = `${names[first] ?? ''} (${unbracketed(unit ?? '')})`;
  const longitude = plainField({ name: title, type: 'text' });
  // In `RA Dec (B1950)`, the frame is written once for both.
  const latitude = plainField({ name: names[second] ?? '', type: 'text' });
  const equinox = ['equinox', 'eq', 'epoch']
    .map((wanted) => names.findIndex((name) => name.toLowerCase() === wanted))
    .find((place) => place >= 0);
  return {
    names,
    separator: row.separator,
    label: findLabel(fields, position?.places),
    position: position?.places,
    equinox,
    unit: unitOfColumn(longitude),
    frame: position?.frame ?? [longitude, latitude].flatMap(framesOfColumn)[0]?.frame,
  };
}

export function isRowOfUnits({ cells }: Cut): boolean {
  return cells.filter(isCoordinateUnit).length > 1 && !cells.some((cell) => kindOf(cell));
}

function isCoordinateUnit(cell: string): boolean {
  const text = unbracketed(cell);
  return unitNamed(text) !== undefined || COORDINATE_UNIT.test(text);
}

function unbracketed(cell: string): string {
  return cell.replace(/^[(["]|[)\]"]$/g, '');
}

/** Where spaces separate the columns, they also stand within some names. */
function withNamesJoined(words: readonly string[]): string[] {
  const names: string[] = [];
  for (const word of words) {
    const last = names.at(-1);
    const continues =
      /^([([]|ascension$|[BJ]\d{4}(\.0)?$|deg$|hours$)/i.test(word) ||
      /[([][^)\]]*$/.test(last ?? '') ||
      /^(target|object|star|source) (name|id)$/i.test(`${last} ${word}`);
    if (last !== undefined && continues) names[names.length - 1] = `${last} ${word}`;
    else names.push(word);
  }
  return names;
}
