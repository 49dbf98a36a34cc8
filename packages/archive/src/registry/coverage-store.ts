import { createHash } from 'node:crypto';
import { listedRowCount, publicName } from '../catalog/metadata';
import type { Queryable } from '../database/queryable';
import type { Coverage, Selection } from './coverage';

// Coverage is kept in the database, so that it is measured once for all APIs, and outlives them.

/** An operator's own table changes without a sign, so it is measured again after this long. So is one that failed. */
const RECHECK_SECONDS = 86_400;

/** After a measurement that took more than a few seconds, its table is left alone for so many times as long. */
const [QUICK_SECONDS, REST_FACTOR] = [5, 20];

/** A selection that needs measuring. */
export interface Due {
  readonly selection: Selection;
  /** It changes whenever the selection's rows may have. */
  readonly fingerprint: string;
}

/** What the embargoes of a selection's tables were, and how many rows they left public. */
type Embargoes = Readonly<Record<string, { rule: string; publicRows: number }>>;

export interface Measured {
  readonly coverage: Coverage;
  readonly embargoes: Embargoes;
}

function embargoesOf({ sources }: Selection): Embargoes {
  return Object.fromEntries(
    sources
      .filter(({ features }) => features.embargo)
      .map((table) => [
        publicName(table),
        { rule: JSON.stringify(table.features.embargo), publicRows: listedRowCount(table) ?? 0 },
      ]),
  );
}

/** Whether rows may have been hidden since this was measured. It must then not be shown while it waits its turn. */
export function mayShowHiddenRows({ embargoes }: Measured, selection: Selection): boolean {
  return Object.entries(embargoesOf(selection)).some(([name, { rule, publicRows }]) => {
    const then = embargoes[name];
    return then?.rule !== rule || publicRows < then.publicRows;
  });
}

export async function findDue(client: Queryable, selections: readonly Selection[]): Promise<Due[]> {
  // Every load and every release of rows rewrites a table's entry, which gives it a new xmin.
  const entries = await client.query<{ name: string; version: string }>(
    'SELECT table_name AS name, xmin::text AS version FROM tap_schema.tables',
  );
  const versions = new Map(entries.rows.map(({ name, version }) => [name, version]));
  const stored = await client.query<{ name: string; fingerprint: string; isResting: boolean }>(
    `SELECT name, fingerprint, rests_until > now() AS "isResting" FROM almagest.coverage
     WHERE (expires_at < now()) IS NOT TRUE`,
  );
  const states = new Map(stored.rows.map((row) => [row.name, row]));
  return selections.flatMap((selection) => {
    const sources = selection.sources.map((table) => versions.get(publicName(table)));
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([{ ...selection, sources }, embargoesOf(selection)]))
      .digest('hex');
    const state = states.get(selection.name);
    return state?.isResting || state?.fingerprint === fingerprint ? [] : { selection, fingerprint };
  });
}

/** Without a coverage, it notes that measuring failed, and keeps the earlier one. */
export async function saveCoverage(
  client: Queryable,
  { selection, fingerprint }: Due,
  coverage: Coverage | undefined,
  secondsTaken: number,
): Promise<void> {
  const expires = !coverage || selection.sources.some(({ origin }) => origin === 'adopted');
  await client.query(
    `INSERT INTO almagest.coverage AS old (name, fingerprint, measured, expires_at, rests_until)
     VALUES ($1, $2, $3, now() + make_interval(secs => $4), now() + make_interval(secs => $5))
     ON CONFLICT (name) DO UPDATE SET fingerprint = $2, measured = coalesce($3, old.measured),
       expires_at = excluded.expires_at, rests_until = excluded.rests_until`,
    [
      selection.name,
      fingerprint,
      coverage && ({ coverage, embargoes: embargoesOf(selection) } satisfies Measured),
      expires ? RECHECK_SECONDS : null,
      secondsTaken > QUICK_SECONDS ? REST_FACTOR * secondsTaken : 0,
    ],
  );
}

export async function dropOtherCoverage(
  client: Queryable,
  kept: readonly Selection[],
): Promise<void> {
  await client.query('DELETE FROM almagest.coverage WHERE name <> ALL ($1)', [
    kept.map(({ name }) => name),
  ]);
}

/** A text that changes whenever `readCoverage` would give something else. */
export async function readCoverageVersion(client: Queryable): Promise<string> {
  const { rows } = await client.query<{ version: string | null }>(
    "SELECT md5(string_agg(xmin::text, ' ' ORDER BY name)) AS version FROM almagest.coverage",
  );
  return rows[0]?.version ?? '';
}

export async function readCoverage(client: Queryable): Promise<Map<string, Measured>> {
  const { rows } = await client.query<{ name: string; measured: Measured }>(
    'SELECT name, measured FROM almagest.coverage WHERE measured IS NOT NULL',
  );
  return new Map(rows.map(({ name, measured }) => [name, measured]));
}
