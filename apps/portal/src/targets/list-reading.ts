import { separation } from '@almagest/sky';
import { queryOptions, type QueryClient } from '@tanstack/react-query';
import type { ResolvedName } from '../../contract';
import type { ListLine, TargetList } from '../../contract/targets';
import { keptText, type ListPlace } from './list-text';
import { placeOf, type Located } from './locate';
import { askList, askName, type NameAnswer } from './requests';

/** Each name costs a request, here and perhaps at the resolver. */
const MAX_NAMES = 1000;
/** The service answers four at once for one caller, and the form may need one. */
const NAMES_AT_ONCE = 3;

/** In degrees. Two catalogues can differ by this much. */
const SAME_OBJECT = 1.5 / 60;

/** What the user has settled about a list, as the form holds it. Empty leaves it to the reader. */
export const NO_CHOICES = { labelColumn: '', raColumn: '', decColumn: '', raUnit: '', frame: '' };

export type ListChoices = Readonly<typeof NO_CHOICES>;
export type ListFields = ListPlace & ListChoices & { readonly table: string };

export function listFieldsOf(form: ListFields): ListFields {
  const { table, targets, list, labelColumn, raColumn, decColumn, raUnit, frame } = form;
  return { table, targets, list, labelColumn, raColumn, decColumn, raUnit, frame };
}

/** A line with its position, or with the cause why it has none, or with neither while its name is looked up. */
export interface Line extends Partial<Located> {
  readonly line: number;
  readonly label: string;
  readonly problem?: string | undefined;
  /** The part of its label that was looked up. */
  readonly foundAs?: string | undefined;
  /** The name that it might hold in place of a position, which was not found. */
  readonly unknownName?: string | undefined;
}

type Options<Data> = ReturnType<typeof queryOptions<Data, Error, Data, [string, ListFields]>>;

/** Long lists take much memory, and each edit makes a new one. */
const BRIEFLY = { gcTime: 10_000, structuralSharing: false };

/** How the service reads the list, before any name is looked up. */
export function reading(fields: ListFields): Options<TargetList> {
  return queryOptions({
    ...BRIEFLY,
    queryKey: ['list', fields],
    async queryFn({ client, signal }) {
      const text = fields.list ? await client.query(keptText(fields.list)) : fields.targets;
      if (!text.trim()) return { columns: [], used: {}, lines: [], notes: [] };
      const { labelColumn: label, raColumn: ra, decColumn: dec, raUnit: unit, frame } = fields;
      return askList(text, { label, ra, dec, unit, frame }, signal);
    },
  });
}

/** The lines, with their names looked up. */
export function resolving(fields: ListFields): Options<readonly Line[]> {
  return queryOptions({
    ...BRIEFLY,
    queryKey: ['list lines', fields],
    async queryFn({ client, signal }): Promise<readonly Line[]> {
      const { lines } = await client.query(reading(fields));
      // A name that has no position to fall back on is looked up first.
      const names = lines
        .toSorted((a, b) => Number(Boolean(a.position)) - Number(Boolean(b.position)))
        .flatMap((line) => [line.name ?? [], secondNameOf(line) ?? []].flat());
      const answers = await lookUp(
        client,
        [...new Set(names)].slice(0, MAX_NAMES),
        fields.table,
        signal,
      );
      return lines.map((whole) => {
        const { name, ...line } = whole;
        if (name === undefined) return line;
        const answer = answers.get(name);
        const second = secondNameOf(whole);
        if (answer && 'source' in answer && second && !isBeside(answer, answers.get(second)))
          return {
            ...line,
            problem: `“${second}” is not known to be ${name}. Write one name, or give a position.`,
          };
        if (answer && 'source' in answer)
          return {
            line: line.line,
            // What was taken for a position is a part of the name.
            label: line.position ? name : line.label,
            foundAs: line.position || name === line.label ? undefined : name,
            ...placeOf(answer),
          };
        const problem = answer?.unknown ?? `A list can have at most ${MAX_NAMES} names to look up.`;
        if (!line.position) return { ...line, problem };
        const mayBeName = answer && !line.uncertainty && name !== line.label;
        return mayBeName ? { ...line, unknownName: name } : line;
      });
    },
  });
}

/** What follows in `M51 (NGC 5195)` or `M31 - Mayall II` may be another object. Without a number it is a remark. */
function secondNameOf({ name, label, position }: ListLine): string | undefined {
  if (!name || name === label || position) return undefined;
  const [, numbered] =
    /\((?:[+&=] ?)?(\p{L}[^()=~≈]*\d[^()=]*|\d+\p{L}[^()]*\d)\)$/u.exec(label) ?? [];
  return numbered ?? /(?:\(|[-–—:] )(\p{Lu}[^():]* [IVX]+)\)?$/u.exec(label)?.[1];
}

function isBeside({ ra, dec }: ResolvedName, other: NameAnswer | undefined): boolean {
  return (
    other !== undefined &&
    'source' in other &&
    separation([ra, dec], [other.ra, other.dec]) < SAME_OBJECT
  );
}

async function lookUp(
  client: QueryClient,
  names: readonly string[],
  table: string,
  signal: AbortSignal,
): Promise<Map<string, NameAnswer>> {
  const answers = new Map<string, NameAnswer>();
  const waiting = names.values();
  const askInTurn = async (): Promise<void> => {
    for (const name of waiting) {
      signal.throwIfAborted();
      const queryFn = (): Promise<NameAnswer> => askName(name, table);
      answers.set(name, await client.query({ queryKey: ['name', name, table], queryFn }));
    }
  };
  await Promise.all(Array.from({ length: NAMES_AT_ONCE }, askInTurn));
  return answers;
}
