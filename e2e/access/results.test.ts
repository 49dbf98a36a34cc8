import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PreparedFile, PreparedLink } from '@almagest/portal/contract/results';
import { extraProcesses } from '../harness/database';
import { until } from '../harness/processes';
import { shared, tap } from '../harness/shared';
import { post } from '../harness/tap-client';
import { newUser, type TestUser } from '../harness/users';

type Headers = Record<string, string>;

/** The first frame of an object in the sample's first proprietary night. */
const KOAID = 'N2.20240110.18600.fits';
const PATH = `/koadata10/NIRC2/20240110/lev0/${KOAID}`;
const FIRST_NAME = { format: 'csv', rows: '0', columns: '1' };

const processes = extraProcesses();
let owner: TestUser;
let strangers: Headers[];

beforeAll(async () => {
  const [member, other] = await Promise.all([newUser('P001N2'), newUser('P002N2')]);
  [owner, strangers] = [member, [{}, other.headers]];
});

async function get(path: string, headers: Headers = {}, url = shared.url) {
  const response = await fetch(new URL(path, url), { headers });
  return [response.status, await response.text()];
}

async function ownersJob() {
  const query =
    "select progid, koaid from koa_nirc2 where progid = 'P001N2' and koaimtyp = 'object' order by koaid";
  const job = await tap.submit({ query, phase: 'RUN' }, owner.headers);
  await until(async () => (await get(`${job}/phase`, owner.headers))[1] === 'COMPLETED');
  return job.slice(-32);
}

async function prepare<Prepared>(id: string, route: string) {
  const url = `${shared.url}/api/jobs/${id}/${route}`;
  for (const headers of strangers) expect((await post(url, FIRST_NAME, headers)).status).toBe(404);
  return (await (await post(url, FIRST_NAME, owner.headers)).json()) as Prepared;
}

const EXTRACT = [200, `koaid\r\n${KOAID}\r\n`];

it("lets only a job's owner make and fetch an extract", async () => {
  const { path } = await prepare<PreparedFile>(await ownersJob(), 'extract');
  expect(await get(path, owner.headers)).toEqual(EXTRACT);
  for (const headers of strangers) expect((await get(path, headers))[0]).toBe(404);
  expect(await get(path.replace(/extract=\w+/, 'extract=../result'), owner.headers)).toEqual([
    404,
    expect.stringContaining('no such extract'),
  ]);
});

describe('a link for a desktop tool', () => {
  it('gives just its rows, without credentials and from any API process, until the job is deleted', async () => {
    const [id, otherId, second] = await Promise.all([ownersJob(), ownersJob(), processes.api({})]);
    const { path } = await prepare<PreparedLink>(id, 'links');
    expect(await get(`${path}?rows=0-5&columns=0&format=json`, {}, second.url)).toEqual(EXTRACT);

    const refusal = await get(path.replace(id, '0'.repeat(32)));
    expect(refusal[0]).toBe(404);
    expect(await get(path.replace(id, otherId))).toEqual(refusal);
    expect(await get(path.slice(0, -1))).toEqual(refusal);
    await post(`${tap.url}/deletejobs`, { job_ids: id }, owner.headers);
    expect(await get(path)).toEqual(refusal);
  });

  it('expires after ten minutes', async () => {
    const id = await ownersJob();
    const { path, expiresAt } = await prepare<PreparedLink>(id, 'links');
    expect(Date.parse(expiresAt) - Date.now()).toBeLessThanOrEqual(600_000);
    const folder = join(shared.home, 'store/jobs', id, '1/links');
    const record = join(folder, readdirSync(folder)[0], 'record');
    writeFileSync(record, readFileSync(record, 'utf8').replace(expiresAt, '2020-01-01T00:00:00Z'));
    expect((await get(path))[0]).toBe(404);
  });
});

describe.each([
  ['koa_nirc2', 'filehand', `filehand = '${PATH}'`],
  ['ivoa.obscore', 'obs_publisher_did', `access_url like '%${PATH}'`],
])('a proprietary file of %s', (table, column, condition) => {
  let file: string;
  beforeAll(async () => {
    const query = `select ${column} from ${table} where ${condition}`;
    const answer = await post(`${tap.url}/sync`, { query, format: 'csv' }, owner.headers);
    file = (await answer.text()).split('\r\n')[1];
  });

  it.each([
    ['GET', {}, 'SIMPLE'],
    ['GET', { view: 'preview' }, 'PNG'],
    ['GET', { view: 'header' }, 'P001N2'],
    ['POST', { format: 'zip' }, 'SIMPLE'],
    ['POST', { format: 'json' }, '"size"'],
    ['POST', { format: 'curl' }, "fetch './"],
  ])('is shown by %s %j only to its owner', async (method, parameters, mark) => {
    const url = `${shared.url}/api/files/${table}?${new URLSearchParams({ file, ...parameters })}`;
    const shows = async (headers: Headers) =>
      (await (await fetch(url, { method, headers })).text()).includes(mark);
    expect(await Promise.all([owner.headers, ...strangers].map(shows))).toEqual([
      true,
      false,
      false,
    ]);
  });
});
