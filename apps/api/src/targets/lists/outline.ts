import { invalid } from '@almagest/archive';
import { frameInComments, readFrameName } from '@almagest/sky';
import { kindOf } from './angle-cells';
import { guessPosition } from './guess';
import { isRowOfUnits, readHeader, type Header } from './header';
import { LineError } from './line-error';
import { isNumbered, withoutBullet } from './numbering';
import { cutRow, type Cut, type Row } from './rows';

/** What the first rows of a list show of all of them. */
export interface Outline {
  readonly header: Header | undefined;
  /** The lines up to this one hold the title, the header and its units. */
  readonly headingEnd: number;
  /** The header as it was written. */
  readonly heading: string | undefined;
  readonly title: Row | undefined;
  readonly separator: string | undefined;
  /** It has no header, and a plain number stands before each name. */
  readonly hasNumberedNames: boolean;
  /** By `shapeOf`: where most rows of that shape have their position. */
  readonly places: ReadonlyMap<string, number>;
  /** The commonest kind of row among those with a position. */
  readonly example: Cut | undefined;
  readonly frameOfComments: string | undefined;
  /** The comments and titles above the first position. */
  readonly preamble: readonly Row[];
  /** The first rows below the header. */
  readonly rows: readonly Cut[];
}

/** A title takes no more lines than this. */
const MAX_TITLE_ROWS = 10;

type CutRow = Row & Cut;

/** A whole number may be a label or a coordinate, so a row that begins with one is like all of its width. */
export function shapeOf(row: Cut): string {
  const kind = kindOf(row.cells[0]);
  return kind === 'integer' ? widthOf(row) : `${widthOf(row)} ${kind ? 'angle' : 'label'}`;
}

function widthOf({ separator, cells }: Cut): string {
  return `${separator} ${cells.length}`;
}

export function outlineOf(sample: readonly Row[]): Outline {
  const { header, heading, headingEnd = 0, title } = findHeading(cutAll(bare(sample)));
  const below = bare(
    sample.filter(({ line, isComment }) => line > headingEnd && !isComment),
    header,
  );
  const separator = header?.separator ?? commonest(cutAll(below).map((row) => row.separator));
  const rows = cutAll(below, separator);
  const guesses = rows.flatMap((row) => {
    const place = guessPosition(row);
    return place === undefined ? [] : { row, place, shape: shapeOf(row) };
  });
  const shapes = guesses.map(({ shape }) => shape);
  const placeIn = (shape: string): number => {
    const alike = guesses.filter((guess) => guess.shape === shape || widthOf(guess.row) === shape);
    return commonest(alike.map(({ place }) => place)) ?? 0;
  };
  const comments = sample.filter(({ line, isComment }) => isComment || line < headingEnd);
  return {
    header,
    heading,
    headingEnd,
    title,
    separator,
    hasNumberedNames: !header && isNumbered(below),
    places: new Map([...new Set(shapes)].map((shape) => [shape, placeIn(shape)])),
    example: guesses[shapes.indexOf(commonest(shapes) ?? '')]?.row ?? rows[0],
    frameOfComments: frameOfList(comments.map(({ text }) => text.trim())),
    preamble: sample.filter(({ line }) => line < (guesses[0]?.row.line ?? 0)),
    rows,
  };
}

/** A comment may mention the frame, or be nothing but its name. */
function frameOfList(comments: readonly string[]): string | undefined {
  if (comments.some((text) => /^(image|physical)$/.test(text)))
    throw invalid('The list is in pixels of an image. Save the regions in fk5 or icrs.');
  const names = comments.map((text) =>
    /^(?:(fk[45]|icrs|[bj]\d{4}|galactic|ecliptic)|(galactic|ecliptic) coordinates\.?)$/i.exec(
      text,
    ),
  );
  const [frame, other] = new Set(
    names.flatMap((found) => readFrameName(found?.[1] ?? found?.[2] ?? '') ?? []),
  );
  if (other) throw invalid(`The list has parts in ${frame} and in ${other}. Keep one frame.`);
  return frame ?? frameInComments(comments);
}

function findHeading(
  rows: readonly CutRow[],
): Partial<Pick<Outline, 'header' | 'heading' | 'headingEnd' | 'title'>> {
  const content = rows.filter(({ isComment }) => !isComment);
  const top = content.slice(0, MAX_TITLE_ROWS);
  const firstValues = top.find((row) => guessPosition(row) !== undefined);
  const end = firstValues?.line ?? (top.at(-1)?.line ?? 0) + 1;
  const candidates = rows
    .filter(({ line }) => line < end)
    .flatMap((row, index) => {
      const below = rows[index + 1];
      const header = readHeader(row, below);
      const headingEnd = below && isRowOfUnits(below) ? below.line : row.line;
      return header && !isRowOfUnits(row) ? { row, header, headingEnd } : [];
    });
  const plain = candidates.filter(({ row }) => !row.isComment);
  const isAsWide = ({ names }: Header): boolean => names.length === firstValues?.cells.length;
  const isAboveRows = ({ line }: Row): boolean => line < (top[0]?.line ?? 0);
  const found =
    plain.findLast(({ header }) => header.position?.[1] !== undefined) ??
    candidates.findLast(
      ({ row, header }) =>
        isAboveRows(row) && header.position && (header.label !== undefined || isAsWide(header)),
    ) ??
    plain.find(({ row, header }) => namesLabels(header, row === top[0])) ??
    // Its words are unknown, but it has one for each column of values.
    plain.find(({ row, header }) => row === top[0] && isOfWords(row) && isAsWide(header));
  if (!found) return {};
  return {
    ...found,
    heading: found.row.text,
    title: top.find(({ line }) => line < found.row.line),
  };
}

/** "Barnard's Star" and "Field 3" have a word that often names a column, and are targets. */
function namesLabels({ label, names, separator }: Header, isFirst: boolean): boolean {
  if (label === undefined || names.some((name) => kindOf(name))) return false;
  if (separator !== ' ') return true;
  const isUsualFirst =
    /name|^(id|target|object)$/i.test(names[0] ?? '') && !/\d/.test(names.join());
  return isFirst && label === 0 && (names.length === 1 || isUsualFirst);
}

function isOfWords({ separator, cells }: Cut): boolean {
  return separator !== ' ' && cells.slice(1).every((cell) => /^\p{L}/u.test(cell));
}

function bare(rows: readonly Row[], header?: Header): Row[] {
  return rows.map((row) => ({ ...row, text: withoutBullet(row.text, header) }));
}

function cutAll(rows: readonly Row[], separator?: string): CutRow[] {
  return rows.flatMap((row) => {
    try {
      return { ...row, ...cutRow(row.text, separator) };
    } catch (error) {
      if (error instanceof LineError) return [];
      throw error;
    }
  });
}

/** At a tie, the one that came first. */
function commonest<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}
