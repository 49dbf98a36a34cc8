import { invalid, quoted } from '../../errors';

export type Meaning = 'user' | 'programs' | 'pi' | 'role' | 'pi of';

const PROGRAM = '(prog(ram(me)?)?|proposal|project)s?(id|code)?s?';

/** What a column's name may be, once `plain` has been applied. */
const TITLES: readonly (readonly [RegExp, Meaning])[] = [
  [/^((user|login|account)(name|id)?|name|e?mail(address)?)s?$/, 'user'],
  [new RegExp(`^${PROGRAM}\\d*$`), 'programs'],
  [/^((is)?pi|principalinvestigator)$/, 'pi'],
  [/^role$/, 'role'],
  [new RegExp(`^pi(of|${PROGRAM})$`), 'pi of'],
];

export const KNOWN_COLUMNS = 'user, programs, pi, role and pi_of';

/** Without letter case, spaces and punctuation. */
export function plain(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

export function meaningOf(title: string): Meaning | undefined {
  return TITLES.find(([pattern]) => pattern.test(plain(title)))?.[1];
}

/** For each column, what it holds. One without a name must stay empty. */
export type Column = Meaning | 'ignored' | 'unnamed';

export function readColumns(
  place: string,
  titles: readonly string[],
  ignored: readonly string[],
): Column[] {
  const refuse = (cause: string): never => {
    throw invalid(`${place}: ${cause}`);
  };
  const absent = ignored.find((name) => !titles.map(plain).includes(plain(name)));
  if (absent !== undefined) refuse(`there is no column ${quoted(absent)} to ignore.`);
  const columns = titles.map((title): Column | undefined => {
    if (title === '') return 'unnamed';
    return ignored.map(plain).includes(plain(title)) ? 'ignored' : meaningOf(title);
  });
  const titlesOf = (column: Column | undefined): string[] =>
    titles.filter((_, index) => columns[index] === column);

  const [unknown, users] = [titlesOf(undefined), titlesOf('user')];
  if (unknown.length > 0)
    refuse(
      `the columns can be ${KNOWN_COLUMNS}, but not ${unknown.map(quoted).join(' or ')}. ` +
        `To leave that out, add --ignore ${quoted([...ignored, ...unknown].join(','))}.`,
    );
  if (users.length === 0) refuse('no column names the users. Call it "user".');
  if (users.length > 1)
    refuse(
      `${users.map(quoted).join(' and ')} could each name the users. Keep one, and list the rest in --ignore.`,
    );
  return columns.map((column) => column ?? 'unnamed');
}
