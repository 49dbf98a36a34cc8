import { NAME_RULE, userName } from '../../access/accounts';
import { ArchiveError, invalid, quoted } from '../../errors';
import { readPiMark, readPrograms, type IsKnown } from './cells';
import { readColumns, type Column } from './columns';
import type { ListRow, ListRows } from './rows';

const MAX_MISTAKES_SHOWN = 20;

/** What one row says. A user may have several. */
export interface Entry {
  readonly name: string;
  /** Those in `piOf` too. */
  readonly programs: readonly string[];
  readonly piOf: readonly string[];
}

export interface UserList {
  readonly entries: readonly Entry[];
  /** What was assumed or left out in reading it. */
  readonly notes: readonly string[];
}

/** Throws one error that lists the mistakes, each with its line. */
export function readEntries(
  { above, header, body, notes }: ListRows,
  ignored: readonly string[],
  isKnown: IsKnown,
): UserList {
  const columns = readColumns(header.place, header.cells, ignored);
  const isComment = ({ cells }: ListRow): boolean => cells[0]?.startsWith('#') ?? false;
  // Lists that were joined have their header more than once.
  const isHeader = ({ cells }: ListRow): boolean => cells.join() === header.cells.join();

  const entries: Entry[] = [];
  const mistakes: string[] = [];
  for (const row of body.filter((row) => !isComment(row) && !isHeader(row))) {
    try {
      entries.push(readEntry(row.cells, columns, isKnown));
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      mistakes.push(`${row.place}: ${error.message}`);
    }
  }
  if (mistakes.length > 0) throw invalid(listed(mistakes));
  if (entries.length === 0) throw invalid('It names no user.');
  const leftOut = [
    ...above.map(({ place }) => `${place} is above the names of the columns, and was left out.`),
    ...body.filter(isComment).map(({ place }) => `${place} begins with #, and was left out.`),
  ];
  return { entries, notes: [...notes, ...leftOut] };
}

function readEntry(cells: readonly string[], columns: readonly Column[], isKnown: IsKnown): Entry {
  const cellsOf = (wanted: Column): string[] =>
    cells.filter((_, index) => (columns[index] ?? 'unnamed') === wanted);
  const stray = cellsOf('unnamed').find(Boolean);
  if (stray !== undefined)
    throw invalid(
      `${quoted(stray)} is in a column that has no name. Several programs in one cell need quotes around them all.`,
    );
  const [text = ''] = cellsOf('user');
  if (text === '') throw invalid('the name of the user is missing.');
  const name = userName(text);
  if (!name) throw invalid(`${quoted(text)} cannot name a user. ${NAME_RULE}`);

  const programsIn = (column: Column): string[] =>
    cellsOf(column).flatMap((cell) => readPrograms(cell, isKnown));
  const [programs, led] = [programsIn('programs'), programsIn('pi of')];
  const marked = (['pi', 'role'] as const).flatMap((column) =>
    cellsOf(column).flatMap((cell) => readPiMark(cell, column, programs)),
  );
  return { name, programs: [...programs, ...led], piOf: [...marked, ...led] };
}

function listed(mistakes: readonly string[]): string {
  const more = mistakes.length - MAX_MISTAKES_SHOWN;
  const shown = mistakes.slice(0, MAX_MISTAKES_SHOWN);
  return [...shown, ...(more > 0 ? [`${more} more lines have mistakes.`] : [])].join('\n');
}
