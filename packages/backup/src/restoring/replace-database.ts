import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { escapeLiteral } from 'pg';
import { DUMP } from '../folder/layout';
import { HAS_UPLOADS, ROWS, UPLOADS } from '../job-layout';
import type { ClientPrograms, RunningProgram } from '../postgres/client-programs';
import { IS_USERS_SCHEMA } from '../postgres/connect';
import { adaptScript } from './dump-script';
import { storedKeys } from './restore-files';
import { OBJECTS_SQL } from './target';

export const LOST_FILES_ERROR =
  "The archive was restored from a backup that lacks this job's files. Submit it again.";

/** The schema `public` stays, with the extensions in it, which only a superuser could make again. */
const EMPTYING_SQL = `
  SET client_min_messages = error;
  BEGIN;
  DO $$ DECLARE statement text; BEGIN
    FOREACH statement IN ARRAY
      ARRAY(SELECT format('DROP SCHEMA IF EXISTS %I CASCADE', nspname) FROM pg_namespace
        WHERE ${IS_USERS_SCHEMA} AND nspname <> 'public') ||
      ARRAY(SELECT format('DROP %s IF EXISTS %s CASCADE', replace(type, ' object', ''), identity)
        FROM (${OBJECTS_SQL}) AS objects WHERE schema = 'public')
    LOOP EXECUTE statement; END LOOP;
    PERFORM lo_unlink(oid) FROM pg_largeobject_metadata;
  END $$;
`;

/** Roles, their rights and tablespaces belong to the server that the backup came from. */
const SCRIPT_OPTIONS = [
  ...['--file=-', '--single-transaction', '--no-owner', '--no-acl', '--no-tablespaces'],
  ...['--no-publications', '--no-subscriptions'],
];

const PSQL_OPTIONS = [
  '--no-psqlrc',
  '--quiet',
  '--no-password',
  '--set=ON_ERROR_STOP=1',
  '--file=-',
];

/** psql prints this when it has run the whole script. */
const READY = 'ready-to-commit';

/** One transaction empties the database and fills it from the backup. If anything fails, it is as it was. */
export async function replaceDatabase(
  programs: ClientPrograms,
  folder: string,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  // The first failure stops both programs, and is the one that is reported.
  const failure = new AbortController();
  const fail = (error: unknown): void => failure.abort(error);
  const onAbort = (): void => fail(signal.reason);
  signal.addEventListener('abort', onAbort);
  const reader = programs.run('pg_restore', SCRIPT_OPTIONS, failure.signal);
  const psql = programs.run('psql', PSQL_OPTIONS, failure.signal);
  for (const { ended } of [reader, psql]) ended.catch(fail);
  // If the dump breaks off, or pg_restore stops reading it, pg_restore has the reason.
  pipeline(createReadStream(join(folder, DUMP)), reader.input).catch(() => undefined);

  async function* script(): AsyncGenerator<Buffer | string> {
    yield EMPTYING_SQL;
    yield* adaptScript(wholeOutputOf(reader));
    yield* settlingSql(folder);
    yield `\\echo ${READY}\n`;
  }
  pipeline(script(), psql.input, { end: false }).catch((error: unknown) => {
    // A psql that takes no more input has failed, and says why itself.
    if (psql.input.writable) fail(error);
  });
  // Without a COMMIT, psql rolls back at the end of its input.
  failure.signal.addEventListener('abort', () => psql.input.destroy());
  for await (const line of createInterface({ input: psql.output })) {
    if (line !== READY || failure.signal.aborted) continue;
    // From here on it is too late to interrupt.
    signal.removeEventListener('abort', onAbort);
    psql.input.end('COMMIT;\n');
  }
  await psql.ended.catch(fail);
  failure.signal.throwIfAborted();
}

async function* wholeOutputOf({ output, ended }: RunningProgram): AsyncGenerator<Buffer> {
  yield* output as AsyncIterable<Buffer>;
  await ended;
}

/** Fits the restored records to the files that the backup has, and to a place where nothing runs yet. */
async function* settlingSql(folder: string): AsyncGenerator<string> {
  yield `
    RESET search_path;
    CREATE TEMPORARY TABLE stored (key text);
    COPY stored FROM stdin;\n`;
  for await (const key of storedKeys(folder)) yield `${key}\n`;
  yield `\\.
    ANALYZE stored;
    UPDATE almagest.jobs
    SET phase = 'ERROR', error = ${escapeLiteral(LOST_FILES_ERROR)}, result = NULL,
      ended_at = coalesce(ended_at, now()), heartbeat_at = now(), stored_bytes = octet_length(parameters::text)
    WHERE id IN (
      SELECT id FROM almagest.jobs WHERE phase = 'COMPLETED'
        AND NOT EXISTS (SELECT FROM stored WHERE key = concat_ws('/', 'jobs', id, attempt, '${ROWS}'))
      UNION ALL SELECT id FROM almagest.jobs WHERE ${HAS_UPLOADS}
        AND NOT EXISTS (SELECT FROM stored WHERE split_part(key, '/', 2) = id AND split_part(key, '/', 3) = '${UPLOADS}'));
    UPDATE almagest.jobs SET phase = 'QUEUED', started_at = NULL, row_count = 0 WHERE phase = 'EXECUTING';

    -- These hold what the original's processes were doing.
    SELECT format('TRUNCATE %s', oid::regclass) FROM pg_class
    WHERE relnamespace = 'almagest'::regnamespace AND relkind = 'r' AND relpersistence = 'u' \\gexec
    -- Opening the archive makes the routines and the reader's password again, with their rights.
    DELETE FROM almagest.facts
    WHERE name IN ('routines', 'installation', 'sample', 'last backup') OR name LIKE 'password of %';
    -- Keys in Redis begin with the installation's id. With a new one, nothing that is there now is read.
    INSERT INTO almagest.facts
    VALUES ('installation', '${randomBytes(4).toString('hex')}'), ('sample', 'declined');
  `;
}
