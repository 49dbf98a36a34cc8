import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Client } from 'pg';
import { extraProcesses, ownerConnection } from '../harness/database';
import { ownServer } from '../harness/own-servers';
import { sqlIn } from '../harness/owner-sql';
import { ALMAGEST, run, until } from '../harness/processes';
import { errorIn, phaseOf, post, textOf, type TapClient } from '../harness/tap-client';
import { basic } from '../harness/users';
import { readReleases, type JobName } from './fixture';
import { csvOf, fitsOf } from './inputs';
import { checkKept } from './kept-checks';
import { restore } from './restore';

type Headers = Record<string, string>;

const owner = ownerConnection();

describe.each(readReleases())('what release $name stored', ({ folder: fixture, release }) => {
  const { stars, starsDescriptor, frames, users, queries } = release.inputs;
  const processes = extraProcesses();
  const emptyRedis = ownServer('startRedis');
  let tap: TapClient;
  let env: Record<string, string>;
  let folder: string;

  beforeAll(async () => {
    await emptyRedis.start();
    ({ env, folder } = await restore(owner, fixture, release));
    env.REDIS_URL = emptyRedis.url;
    [tap] = await Promise.all([processes.api(env), processes.worker(env)]);
  });

  const member = { authorization: `Bearer ${release.apiToken}` };
  const publicFrames = frames.filter(({ months }) => months === 0);
  const membersFrames = frames.filter(
    ({ months, program }) => months === 0 || users.member.programs.includes(program),
  );
  const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => [id]);

  const get = (path: string, headers: Headers = {}) => fetch(new URL(path, tap.url), { headers });
  const jobUrl = (name: JobName) => `${tap.url}/async/${release.jobIds[name]}`;

  /** A CSV answer, without its header. */
  async function rowsAt(path: string, headers?: Headers) {
    const response = await get(path, headers);
    const text = await response.text();
    expect(response.ok || text).toBe(true);
    return parse(text).slice(1);
  }

  const rowsFor = (query: string, headers?: Headers) =>
    rowsAt(`/tap/sync?${new URLSearchParams({ query, format: 'csv' })}`, headers);

  async function resultOf(name: JobName) {
    await until(async () => !/QUEUED|EXECUTING/.test(await phaseOf(jobUrl(name))), 100);
    return rowsAt(`${jobUrl(name)}/results/result`);
  }

  async function almagest(args: string) {
    const ended = await run('node', [ALMAGEST, ...args.split(' ')], { cwd: folder, env });
    expect(ended).toMatchObject({ status: 0, stderr: '' });
    return ended.stdout;
  }

  async function expectStarsIn(table: string) {
    expect(await tap.rows(`select * from ${table} order by id`)).toEqual(stars.map(Object.values));
    const { unit, ucd, description } = starsDescriptor.columns.mag;
    const columns = `from tap_schema.columns where table_name = '${table}'`;
    expect(
      await tap.rows(`select datatype, unit, ucd, description ${columns} and column_name = 'mag'`),
    ).toEqual([['float', unit, ucd, description]]);
    const flagged = (flag: string) =>
      tap.column(`select column_name ${columns} and ${flag} = 1 order by column_index`);
    expect(await flagged('principal')).toEqual(starsDescriptor.principal);
    expect(await flagged('indexed')).toEqual(['id', 'name', 'ra', 'dec', 'mag']);
  }

  describe('tables', () => {
    it('have their rows and metadata', async () => {
      await expectStarsIn('stars');
      expect(await tap.rows('select * from "public".notes')).toEqual(release.inputs.notes);
      expect(await textOf(`${tap.url}/examples`)).toContain(starsDescriptor.examples[0].query);
      const listed = await almagest('tables');
      expect(listed).toMatch(
        RegExp(`^stars +${stars.length} +6 +${starsDescriptor.description}`, 'm'),
      );
      expect(listed).toMatch(RegExp(`^night.headers +${frames.length} `, 'm'));
    });

    it('are searched by position', async () => {
      const { id, ra, dec } = stars[20];
      const cone = `select id from stars where distance(ra, dec, ${ra}, ${dec + 0.5}) < 1`;
      expect(await tap.column(cone)).toEqual([id]);
      const found = await rowsAt(`/scs/stars?RA=${ra}&DEC=${dec}&SR=1&VERB=1&RESPONSEFORMAT=csv`);
      expect(found).toEqual([[id, ra, dec].map(String)]);
    });

    it('keep their indexes', async () => {
      const client = new Client({ connectionString: env.DATABASE_URL });
      await client.connect();
      const { rows } = await client
        .query("SELECT indexdef FROM pg_indexes WHERE tablename = 'stars'")
        .finally(() => client.end());
      expect(rows.map(({ indexdef }) => indexdef)).toEqual(
        expect.arrayContaining(
          [/UNIQUE .* btree \(id\)/, /btree \(mag\)/, /\(name \S*trgm_ops/, /gist \(\S*spoint/].map(
            (definition) => expect.stringMatching(definition),
          ),
        ),
      );
    });
  });

  describe('the embargo', () => {
    it('has left only public rows in the table and in its statistics', async () => {
      expect(
        await sqlIn(
          env,
          `SELECT array_agg(id ORDER BY id) AS ids,
          (SELECT reltuples FROM pg_class WHERE oid = 'archive.frames'::regclass) FROM archive.frames`,
        ),
      ).toEqual([{ ids: publicFrames.map(({ id }) => id), reltuples: publicFrames.length }]);
    });

    it.each([
      ['an anonymous caller', {}, publicFrames],
      ['a user of no program', basic('outsider', users.outsider.password), publicFrames],
      ["a member's password", basic('member', users.member.password), membersFrames],
      ["a member's API token", member, membersFrames],
      ["a member's session", { cookie: release.cookies.session }, membersFrames],
    ])('shows %s the right rows, files and ObsCore entries', async (_, headers, visible) => {
      expect(await rowsFor('select id from frames order by id', headers)).toEqual(idsOf(visible));
      expect(
        await rowsFor('select obs_id, s_ra, s_fov from ivoa.obscore order by 1', headers),
      ).toEqual(
        visible.map(({ id, ra }) =>
          [id, ra, release.inputs.framesDescriptor.obscore.s_fov].map(String),
        ),
      );
      for (const frame of frames) {
        const response = await get(`/files/frames/${frame.file}`, headers);
        expect(response.ok ? await response.text() : response.status).toBe(
          visible.includes(frame) ? readFileSync(join(fixture, 'files', frame.file), 'utf8') : 404,
        );
      }
    });
  });

  describe('users', () => {
    it('are listed with their programs and tokens', async () => {
      expect(await almagest('user list')).toMatch(
        RegExp(`member of ${users.member.programs.join(', ')}.\n  token .* laptop\noutsider `),
      );
      expect(await (await get('/api/tokens', member)).json()).toMatchObject([{ label: 'laptop' }]);
      expect((await get('/api/user', basic('member', users.outsider.password))).status).toBe(401);
    });
  });

  describe('jobs', () => {
    const selected = stars.map(({ id, name, mag }) => [id, name, mag]);
    const selectedAsText = selected.map((row) => row.map((value) => String(value ?? '')));

    it('are listed for those who made them', async () => {
      const listed = async (headers: Headers) =>
        (await (await get('/tap/async', headers)).text()).match(/(?<=<uws:runId>)\w+/g)?.sort();
      expect(await listed(member)).toEqual(['owned']);
      expect(await listed({ cookie: release.cookies.visitor })).toEqual(
        Object.keys(queries)
          .filter((name) => name !== 'owned')
          .sort(),
      );
    });

    it('a finished one has its result, also in the format that it was converted to', async () => {
      const document = await textOf(jobUrl('finished'));
      for (const part of ['>COMPLETED<', `>${queries.finished}<`, `<rows>${stars.length}<`])
        expect(document).toContain(part);
      expect(await resultOf('finished')).toEqual(selectedAsText);
      const json = await textOf(`${jobUrl('finished')}/results/result?format=json`);
      expect(JSON.parse(json).data).toEqual(selected);
    });

    it('a finished one is converted to yet another format', async () => {
      const tsv = await textOf(`${jobUrl('finished')}/results/result?format=tsv`);
      expect(parse(tsv, { delimiter: '\t' })).toEqual([['id', 'name', 'mag'], ...selectedAsText]);
    });

    it("a user's result is that user's alone", async () => {
      const result = `${jobUrl('owned')}/results/result`;
      expect(await rowsAt(result, member)).toEqual(idsOf(membersFrames));
      expect((await get(result)).status).toBe(404);
    });

    it('a failed one has its reason', async () => {
      expect(await phaseOf(jobUrl('failed'))).toBe('ERROR');
      expect(errorIn(await textOf(`${jobUrl('failed')}/error`))).toContain('no_such_column');
    });

    it('a queued one runs with its upload', async () => {
      const named = stars.filter(({ id }) => release.inputs.uploadedIds.includes(id));
      expect(await resultOf('queued')).toEqual(named.map(({ name }) => [name]));
    });

    it('one whose worker was killed runs again', async () => {
      expect(await resultOf('interrupted')).toEqual([[String(stars.length ** 4)]]);
    });

    it('a pending one waits until it is started', async () => {
      expect(await phaseOf(jobUrl('pending'))).toBe('PENDING');
      await post(`${jobUrl('pending')}/phase`, { phase: 'RUN' });
      expect(await resultOf('pending')).toEqual([[String(stars.length)]]);
    });
  });

  const { kept } = release;
  if (kept)
    describe('an archive that is kept by its file', () => {
      checkKept(kept, {
        url: () => tap.url,
        folder: () => folder,
        rowsFor,
        almagest: async (args) => {
          const ended = await run('node', [ALMAGEST, ...args.split(' ')], { cwd: folder, env });
          expect(ended).toMatchObject({ status: 0 });
          return ended.stdout + ended.stderr;
        },
      });
    });

  // These change the installation, so they come last.
  describe('loading', () => {
    const isServed = (query: string) => until(async () => (await tap.sync({ query })).ok);

    it.each([
      ['written for it', 'stars.yaml', 'written'],
      ['printed by it', 'printed.yaml', 'printed'],
    ])('takes a descriptor that was %s', async (_, descriptor, table) => {
      await almagest(`ingest stars.csv --table ${table} --descriptor ${descriptor}`);
      await isServed(`select * from ${table}`);
      await expectStarsIn(table);
    });

    it('takes the embargo, files and ObsCore mapping of a descriptor', async () => {
      await almagest('ingest frames.csv --table again --descriptor frames.yaml');
      await isServed('select * from again');
      expect(
        await rowsFor("select obs_id from ivoa.obscore where obs_collection = 'again'"),
      ).toEqual(idsOf(publicFrames));
      expect((await get(`/files/again/${publicFrames[0].file}`)).status).toBe(200);
    });

    it("appends by a table's key", async () => {
      writeFileSync(join(folder, 'more.csv'), csvOf([{ ...stars[0], name: 'Renamed' }]));
      await almagest('ingest more.csv --table stars --append');
      expect(await tap.column(`select name from stars where id = ${stars[0].id}`)).toEqual([
        'Renamed',
      ]);
    });

    it('keeps an embargo when its table is replaced', async () => {
      await almagest('ingest frames.csv --table frames --replace');
      expect(await rowsFor('select id from frames order by id')).toEqual(idsOf(publicFrames));
    });

    it('adds a new file to a table of headers', async () => {
      const added = { id: 'later', ra: 1.5, dec: 2.5 };
      writeFileSync(join(folder, 'files/later.fits'), fitsOf(added));
      await almagest('ingest files --headers --table night.headers');
      expect(await tap.rows('select "object", ra from night.headers order by 1')).toEqual(
        [...frames, added].map(({ id, ra }) => [id, ra]),
      );
    });
  });
});
