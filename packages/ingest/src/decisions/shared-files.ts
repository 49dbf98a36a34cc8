import { quoteLiteral } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import {
  inHeldSchema,
  releaseDayOf,
  storedColumn,
  textArray,
  TODAY,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted } from '../counted';
import { isWithin } from '../sources/patterns';
import { concernedBy } from './decided-rows';
import { inForce, readDecisions } from './decisions';

// Two tables may name the same files on disk. What one holds back, the other can then give to everybody.

type Table = Omit<PublishedTable, 'examples'>;

export interface Leak {
  readonly message: string;
  /** A decision holds some of the files back, and not only an embargo. */
  readonly isDecided: boolean;
}

export function mayShareFiles(a: Table, b: Table): boolean {
  const [first, second] = [a.features.files?.root, b.features.files?.root];
  if (!first || !second || publicName(a) === publicName(b)) return false;
  return isWithin(first, second) || isWithin(second, first);
}

/** The files that `hiding` holds back and `serving` makes public. `openRows` is a SELECT of that one's public rows. */
export async function findLeak(
  client: Queryable,
  serving: Table,
  openRows: string,
  hiding: Table,
): Promise<Leak | undefined> {
  const [served, hidden] = [serving.features.files, hiding.features.files];
  if (!served?.root || !hidden?.root) return undefined;
  const decisions = await readDecisions(client, hiding);
  const withdrawn = inForce(decisions, 'withdraw').filter(({ column }) => column === hidden.column);
  const parts = [
    `SELECT unnest(${textArray(withdrawn.map(({ value }) => value))}) AS value, true AS is_decided`,
  ];
  const { embargo } = hiding.features;
  if (embargo && hiding.heldIn)
    parts.push(`SELECT ${storedColumn(hiding, hidden.column)}, ${concernedBy(hiding, inForce(decisions, 'set'))} IS TRUE
      FROM ${inHeldSchema(hiding.heldIn)} WHERE ${releaseDayOf(hiding, embargo)} <= ${TODAY} IS NOT TRUE`);
  const { rows } = await client.query<{ count: string; first: string | null; isDecided: boolean }>(
    `SELECT count(*), (array_agg(value ORDER BY is_decided DESC, value))[1] AS first, bool_or(is_decided) AS "isDecided"
     FROM (${parts.join(' UNION ALL ')}) AS held
     WHERE ${onDisk(hidden.root, 'value')} IN (SELECT ${onDisk(served.root, `open.${storedColumn(serving, served.column)}`)} FROM (${openRows}) AS open)`,
  );
  const { count, first, isDecided = false } = rows[0] ?? {};
  if (!first) return undefined;
  return {
    message: `${publicName(serving)} gives everybody ${counted(Number(count), 'file')} that ${publicName(hiding)} holds back, such as ${first}. Hold them back there too, or give it "files: none".`,
    isDecided,
  };
}

/** The SQL for the whole path of the file that a row names. */
function onDisk(root: string, value: string): string {
  const folder = quoteLiteral(root.replace(/\/?$/, '/'));
  return `CASE WHEN starts_with(${value}, ${folder}) THEN ${value} ELSE ${folder} || ltrim(${value}, '/') END`;
}
