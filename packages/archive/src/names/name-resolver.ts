import type { SkyPoint } from '@almagest/sky';
import type { Caller } from '../access/caller';
import type { Catalog } from '../access/catalog';
import { publicName, type PublishedTable } from '../catalog/metadata';
import type { Config } from '../config/config';
import { invalid, quoted } from '../errors';
import type { QueryEngine } from '../query/query-engine';
import { searchTables, type Probe } from '../query/table-search';
import { holdsFrames, isLog } from './logs';
import { brightestFirst, byConstellation, byName, byNumber, byOtherName } from './look-ups';
import { askSesame } from './sesame';
import { spellingsOf } from './spellings';
import { adviceOn, namesLike } from './suggestions';
import { isRounded, usualPlace, type UsualPlace } from './usual-place';

const MAX_LENGTH = 200;
/** Of the rows that have a name, so many are compared. */
const MAX_ROWS = 100;

interface Found extends Pick<UsualPlace, 'elsewhere'> {
  readonly ra: number;
  readonly dec: number;
  readonly source: string;
  /** The catalogue gives it only to the arcminute, and no other has it better. */
  readonly isRounded?: true;
  /** It is where the telescope pointed for a frame, which may be off the object. */
  readonly isPointing?: true;
}

interface Wishes {
  /** The table that is to be searched. Its own position of an object finds that object's row. */
  readonly preferred?: string | undefined;
  /** The name is not sent to Sesame. */
  readonly staysLocal?: boolean;
}

/** Finds an object by its name: in the rows that the caller may see, and then at Sesame. */
export class NameResolver {
  constructor(
    private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly engine: QueryEngine,
  ) {}

  async resolve(
    written: string,
    caller: Caller,
    signal: AbortSignal,
    { preferred, staysLocal }: Wishes = {},
  ): Promise<Found | { unknown: string }> {
    const name = written
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/[’‘]/g, "'")
      .replace(/[‐‑–−]/g, '-');
    if (!name || name.length > MAX_LENGTH || name.includes('\0'))
      throw invalid(`A name has from 1 to ${MAX_LENGTH} characters.`);
    const find = (sought: string): Promise<Found | undefined> =>
      this.findInRows(sought, caller, signal, preferred);
    const found = await find(name);
    if (found) return found;

    const resolverUrl = staysLocal ? undefined : this.config.resolverUrl;
    const answer = resolverUrl
      ? await askSesame(resolverUrl, name, signal)
      : 'no name resolver is set up here';
    if (typeof answer !== 'string') return { ...answer, source: 'Sesame' };

    const known: string[] = [];
    for (const other of namesLike(name)) if (await find(other)) known.push(quoted(other));
    const advice = known.length > 0 ? `Did you mean ${known.join(' or ')}?` : adviceOn(name);
    return {
      unknown: `${quoted(name)} was not found among this archive's names, and ${answer}. ${advice}`,
    };
  }

  private async findInRows(
    name: string,
    caller: Caller,
    signal: AbortSignal,
    preferred: string | undefined,
  ): Promise<Found | undefined> {
    const { tables } = await this.catalog.visibleTo(caller);
    const hits = searchTables(this.engine, probesFor(name, tables, preferred), caller, signal);
    let rounded: Found | undefined;
    for await (const { subject } of hits) {
      if (rounded && isLog(subject.table)) break;
      const query = `SELECT TOP ${MAX_ROWS} ${subject.query}${brightestFirst(subject.table)}`;
      const { rows } = await this.engine.read(query, caller, { signal });
      const places = rows.map(([ra, dec]): SkyPoint => [Number(ra), Number(dec)]);
      const found = usualPlace(places.filter(([ra]) => Number.isFinite(ra)));
      if (!found) continue;
      const [ra, dec] = found.position;
      const place = { ra, dec, source: publicName(subject.table), elsewhere: found.elsewhere };
      if (holdsFrames(subject.table)) return { ...place, isPointing: true };
      if (isLog(subject.table) || !isRounded(found.position)) return place;
      rounded ??= { ...place, isRounded: true };
      if (place.source === preferred) break;
    }
    return rounded;
  }
}

/**
 * A catalogue knows where an object is; a log knows only where the telescope pointed. A row's own
 * name comes before a number that may only refer to another object.
 */
function* probesFor(
  name: string,
  tables: readonly PublishedTable[],
  preferred: string | undefined,
): Generator<Probe<{ table: PublishedTable; query: string }>> {
  const spellings = spellingsOf(name);
  const rankOf = (table: PublishedTable): number =>
    isLog(table) ? 2 : publicName(table) === preferred ? 0 : 1;
  for (const group of [0, 1, 2].map((rank) => tables.filter((table) => rankOf(table) === rank)))
    for (const lookUp of [byName, byNumber, byConstellation, byOtherName])
      for (const table of group) {
        const query = lookUp(table, spellings);
        if (query) yield { subject: { table, query }, query: `SELECT TOP 1 ${query}` };
      }
}
