import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { openArchive, readConfig, type Archive } from '@almagest/archive';
import {
  Apply,
  decide,
  dropTable,
  exportArchive,
  Ingest,
  publishTable,
  readArchiveFile,
  readDescriptorFile,
  readTableName,
  type DecisionRequest,
  type IngestRequest,
} from '@almagest/ingest';
import { image } from '../../packages/ingest/test/frames';
import { newInstallation, ownerConnection } from '../harness/database';
import { scratchFolder, sharedSettings } from '../harness/shared';

/**
 * An archive of a suite's own, which each test finds without tables and with a new folder. It is driven
 * in this process, since starting a command takes longer than most of these changes.
 */
export function keptArchive() {
  const owner = ownerConnection();
  let archive: Archive;
  let folder: string;
  beforeAll(async () => {
    archive = await openArchive(
      readConfig({ ...sharedSettings(), ...(await newInstallation(owner)) }),
    );
  });
  afterAll(() => archive.close());
  beforeEach(async () => {
    folder = scratchFolder();
    const listed = await sql(
      "SELECT bare_schema AS schema, bare_name AS name FROM tap_schema.tables WHERE origin <> 'standard'",
    );
    for (const table of listed) await dropTable(archive.database, table);
    await sql('DELETE FROM almagest.decisions');
  });

  const sql = async (text: string) => (await archive.database.pool.query(text)).rows;
  const path = (name: string) => resolve(folder, name);
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  const events = (faults: string[]) => ({
    onReading: () => undefined,
    onFile: () => undefined,
    onFault: (message: string) => faults.push(message),
    progressFor: () => ({}),
  });
  const local = (text: string) => text.replaceAll(`${folder}/`, '');
  const descriptor = (yaml: string) => readDescriptorFile(write('descriptor.yaml', yaml));
  const caller = (programs: string[], isStaff = false) => {
    archive.catalog.distrust();
    return {
      serviceUrl: '',
      user: { name: 'member', programs, piOf: [], isOperator: false, isStaff },
    };
  };

  return {
    sql,
    path,
    write,
    database: () => archive.database,
    /** A synthetic frame. Cards have `|` between them. */
    frame: (name: string, cards = '') => write(name, image(`RA = 83.6 | DEC = 22.0 | ${cards}`)),

    /** Gives the reports as lines, or the refusal. */
    async apply(yaml: string, options: { dryRun?: boolean; prune?: boolean } = {}) {
      const lines: string[] = [];
      try {
        const file = await readArchiveFile(write('archive.yaml', yaml));
        await new Apply(
          archive.database,
          file,
          { dryRun: false, prune: false, operator: 'tester', ...options },
          {
            ...events(lines),
            onReport: ({ subject, state, changes, notes }) =>
              lines.push(`${subject}: ${state}`, ...changes, ...notes),
          },
        ).run();
      } catch (error) {
        lines.push(`refused: ${(error as Error).message}`);
      }
      return local(lines.join('\n'));
    },

    /** Gives the notes. */
    async ingest(table: string, paths: string[], flags: Partial<IngestRequest> = {}, yaml = '') {
      const request = {
        name: readTableName(table),
        paths: paths.map(path),
        reading: {},
        descriptor: await descriptor(yaml),
        ...flags,
      };
      return local((await new Ingest(request, events([])).run(archive.database)).notes.join('\n'));
    },

    publish: async (table: string, yaml: string) =>
      publishTable(archive.database, table, await descriptor(yaml), false),
    decide: (request: Partial<DecisionRequest> & Pick<DecisionRequest, 'table' | 'action'>) =>
      decide(archive.database, { programs: [], files: [], by: 'tester', ...request }),
    exported: async () => (await exportArchive(archive.database, folder)).text,

    /** As a member of these programs sees them. */
    async rows(query: string, ...programs: string[]) {
      return (
        await archive.engine.read(query, caller(programs), { signal: AbortSignal.timeout(30_000) })
      ).rows;
    },
    async column(query: string, ...programs: string[]) {
      return (await this.rows(query, ...programs)).map(([value]) => value);
    },
    async columnForStaff(query: string) {
      const signal = AbortSignal.timeout(30_000);
      const { rows } = await archive.engine.read(query, caller([], true), { signal });
      return rows.map(([value]) => value);
    },
    async isServed(table: string, name: string) {
      const collection = await archive.files.collection(table, caller([]));
      return (await collection.find([name], AbortSignal.timeout(30_000))).has(name);
    },
  };
}
