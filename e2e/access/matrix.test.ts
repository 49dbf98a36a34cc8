import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../harness/processes';
import { almagest, shared } from '../harness/shared';
import { post, uploading } from '../harness/tap-client';
import { newUser, newUserWith, type TestUser } from '../harness/users';

type Headers = Record<string, string>;

/** The sample's first proprietary night: twelve frames of the program P001N2, in Orion. */
const QUERY = "select koaid from koa_nirc2 where progid = 'P001N2'";
const NIGHT = 'N2.20240110.';
const KOAID = `${NIGHT}18600.fits`;
const PATH = `/koadata10/NIRC2/20240110/lev0/${KOAID}`;
const FILE = `/files/koa_nirc2${PATH}`;
const CIRCLE = '83.82 -5.39 0.1';
const KOA = `instrument=NIRC2&koaid=${KOAID}`;
/** The frame has a product, which is proprietary too. */
const PRODUCT = `${NIGHT}18600_drp.fits`;

async function get(path: string, headers: Headers) {
  const response = await fetch(new URL(path, shared.url), { headers });
  const bytes = Buffer.from(await response.arrayBuffer());
  return { status: response.status, bytes, text: bytes.toString('latin1') };
}

/** The status, and whether the answer shows the proprietary thing. */
const shows = async (mark: string, answer: ReturnType<typeof get>) => {
  const { status, text } = await answer;
  return [status, text.includes(mark)];
};

async function finishedJob(headers: Headers) {
  const created = await post(`${shared.url}/tap/async`, { query: QUERY, phase: 'RUN' }, headers);
  const job = created.headers.get('location') ?? '';
  await until(async () => (await get(`${job}/phase`, headers)).text === 'COMPLETED');
  return job;
}

const callers: Record<string, Headers> = { anonymous: {} };
let owner: TestUser;
let ownersJob: string;

beforeAll(async () => {
  const [member, other, staff] = await Promise.all([
    newUser('P001N2'),
    newUser('P002N2'),
    newUserWith({ isStaff: true }),
  ]);
  owner = member;
  const login = await post(`${shared.url}/tap/login`, {
    username: owner.name,
    password: owner.password,
  });
  Object.assign(callers, {
    "another program's member": other.headers,
    staff: staff.headers,
    'the owner, by password': owner.headers,
    'the owner, by token': {
      authorization: `Bearer ${(await almagest('user', 'token', owner.name)).stdout.trim()}`,
    },
    'the owner, by cookie': { cookie: login.headers.getSetCookie()[0].split(';')[0] },
  });
  ownersJob = await finishedJob(owner.headers);
});

async function uploadedSelection(headers: Headers) {
  const query = 'select filehand from koa_nirc2 join tap_upload.t on koaid = t.name';
  const form = { query, ...uploading(`name,note\n${KOAID},x\n`) };
  const response = await post(`${shared.url}/files/koa_nirc2`, form, headers);
  return [response.status, (await response.text()).includes('SIMPLE')];
}

/** As PyKOA searches: it has the query made, and then runs it. */
async function koaSearch(headers: Headers) {
  const made = await get('/cgi-bin/KoaAPI/nph-makeQuery?instrument=nirc2&date=2024-01-10', headers);
  return shows(NIGHT, get(`/tap/sync?${new URLSearchParams({ query: made.text })}`, headers));
}

/** The staff also see the other program's night, which is the next one. */
const lastNightFor = (headers: Headers) =>
  headers === callers.staff ? '2024-01-11' : '2024-01-10';

const ROUTES: [route: string, hiddenStatus: number, ask: (headers: Headers) => Promise<unknown>][] =
  [
    ['sync', 200, (h) => shows(NIGHT, get(`/tap/sync?query=${QUERY}`, h))],
    ['async', 200, async (h) => shows(NIGHT, get(`${await finishedJob(h)}/results/result`, h))],
    [
      'ObsCore',
      200,
      (h) => shows(NIGHT, get('/tap/sync?query=select obs_id from ivoa.obscore', h)),
    ],
    ['SCS', 200, (h) => shows(NIGHT, get('/scs/koa_nirc2?RA=83.82&DEC=-5.39&SR=0.01', h))],
    ['SIA', 200, (h) => shows(NIGHT, get('/sia?POS=CIRCLE 83.82 -5.39 0.01', h))],
    ['DataLink', 200, (h) => shows(FILE, get(`/datalink?ID=${PATH}`, h))],
    ['file', 404, (h) => shows('SIMPLE', get(FILE, h))],
    ['preview', 404, (h) => shows('PNG', get(`${FILE}?view=preview`, h))],
    ['header', 404, (h) => shows('P001N2', get(`${FILE}?view=header`, h))],
    ['ZIP', 200, (h) => shows('SIMPLE', get(`/files/koa_nirc2?file=${PATH}`, h))],
    ['script', 200, (h) => shows(FILE, get(`/files/koa_nirc2?file=${PATH}&format=curl`, h))],
    ['ZIP for an uploaded list', 200, uploadedSelection],
    ['calibrations in DataLink', 200, (h) => shows('#dark', get(`/datalink?ID=${PATH}`, h))],
    ['products in DataLink', 200, (h) => shows(PRODUCT, get(`/datalink?ID=${PATH}`, h))],
    [
      'ZIP with calibrations',
      200,
      (h) => shows("'dark", get(`/files/koa_nirc2?file=${PATH}&with=calibrations`, h)),
    ],
    [
      'list with products',
      200,
      (h) => shows(PRODUCT, get(`/files/koa_nirc2?file=${PATH}&with=products&format=json`, h)),
    ],
    ['cutout', 404, (h) => shows('SIMPLE', get(`/soda?ID=${PATH}&CIRCLE=${CIRCLE}`, h))],
    [
      'cutout, at /sync',
      404,
      (h) => shows('SIMPLE', get(`/soda/sync?ID=${PATH}&POS=CIRCLE ${CIRCLE}`, h)),
    ],
    // The query makes up the path, so the embargo on rows does not stop it.
    [
      'ZIP of cutouts',
      200,
      (h) =>
        shows(
          'SIMPLE',
          get(
            `/soda/zip?table=koa_nirc2&query=select top 1 '${PATH}', ${CIRCLE.replaceAll(' ', ', ')} from messier`,
            h,
          ),
        ),
    ],
    ["viewer's images", 404, (h) => shows('CRVAL1', get(`/api/images?ID=${PATH}`, h))],
    [
      "viewer's pixels",
      404,
      async (h) => {
        const { status, bytes } = await get(
          `/api/images/pixels?ID=${PATH}&HDU=0&PLANE=0&X=0&Y=0&WIDTH=2&HEIGHT=2&BIN=1`,
          h,
        );
        return [status, bytes.length === 16];
      },
    ],
    ["PyKOA's search", 200, koaSearch],
    [
      "PyKOA's file",
      404,
      (h) => shows('SIMPLE', get(`/cgi-bin/getKOA/nph-getKOA?filehand=${PATH}`, h)),
    ],
    [
      "PyKOA's calibrations",
      404,
      (h) => shows('lamp_on', get(`/cgi-bin/KoaAPI/nph-getCaliblist?${KOA}`, h)),
    ],
    [
      "PyKOA's products",
      200,
      (h) => shows(PRODUCT, get(`/cgi-bin/KoaAPI/nph-getL1list?${KOA}`, h)),
    ],
    [
      "PyKOA's product",
      404,
      (h) =>
        shows(
          'SIMPLE',
          get(
            `/cgi-bin/KoaAPI/nph-dnloadL1data?${KOA}&filehand=${PATH.replace('lev0', 'lev1').replace(KOAID, PRODUCT)}`,
            h,
          ),
        ),
    ],
    ['job list', 200, (h) => shows(ownersJob, get('/tap/async', h))],
    ['search of jobs', 200, (h) => shows(ownersJob.slice(-32), get('/api/jobs?search=p001n2', h))],
    [
      'values',
      200,
      (h) => shows('P001N2', get('/api/statistics?table=koa_nirc2&column=progid', h)),
    ],
    ['span of time', 200, (h) => shows(lastNightFor(h), get('/api/holding?table=koa_nirc2', h))],
    [
      'counts',
      200,
      (h) => shows('"koa_nirc2","rows":1,', get('/api/counts?ra=83.82&dec=-5.39&radius=0.1', h)),
    ],
    ['job', 404, (h) => shows('P001N2', get(ownersJob, h))],
    ['job result', 404, (h) => shows(NIGHT, get(`${ownersJob}/results/result`, h))],
  ];

describe.each(ROUTES)('a proprietary frame, by %s', (route, hiddenStatus, ask) => {
  // This comes first, so that an answer which was kept for the staff would show below.
  const isOfOwnersJob = route.includes('job');
  it(`is ${isOfOwnersJob ? 'hidden from' : 'shown to'} the staff`, async () => {
    expect(await ask(callers.staff)).toEqual(isOfOwnersJob ? [hiddenStatus, false] : [200, true]);
  });

  it.each(['anonymous', "another program's member"])('is hidden from %s', async (caller) => {
    expect(await ask(callers[caller])).toEqual([hiddenStatus, false]);
  });

  it.each(['password', 'token', 'cookie'])('is shown to its owner, by %s', async (method) => {
    expect(await ask(callers[`the owner, by ${method}`])).toEqual([200, true]);
  });
});

// registry.test.ts has an archive with a registry, whose records lack hidden rows even for their owner.
it.each(['/oai?verb=Identify', '/api/logo'])('answers %s alike for every caller', async (path) => {
  const anonymous = await get(path, {});
  for (const headers of Object.values(callers)) expect(await get(path, headers)).toEqual(anonymous);
});

it('answers a hidden file and a missing one alike', async () => {
  const missing = await get('/files/koa_nirc2/koadata10/none.fits', {});
  expect(missing.status).toBe(404);
  expect(await get(FILE, {})).toEqual(missing);
});

it('gives the owner the very bytes', async () => {
  expect((await get(FILE, owner.headers)).bytes).toEqual(
    readFileSync(join(shared.home, 'sample', PATH)),
  );
});

it("keeps others from changing a user's job", async () => {
  const headers = callers["another program's member"];
  expect((await fetch(ownersJob, { method: 'DELETE', headers })).status).toBe(404);
  expect((await post(`${ownersJob}/destruction`, { destruction: '2000-01-01' })).status).toBe(404);
  const naming = `${shared.url}/api/jobs/${ownersJob.slice(-32)}/name`;
  expect((await post(naming, { name: 'mine' }, headers)).status).toBe(404);
  await post(`${shared.url}/tap/deletejobs`, { job_ids: ownersJob.slice(-32) }, headers);
  expect((await get(`${ownersJob}/owner`, owner.headers)).text).toBe(owner.name);
});

describe('the routes for people and operators', () => {
  const roles: Record<string, Headers> = {};
  beforeAll(async () => {
    const [pi, otherPi, operator] = await Promise.all([
      newUserWith({ piOf: ['P001N2'] }),
      newUserWith({ piOf: ['P002N2'] }),
      newUserWith({ isOperator: true }),
    ]);
    const { secret } = await (await post(`${shared.url}/api/tokens`, {}, pi.headers)).json();
    Object.assign(roles, {
      anonymous: {},
      member: owner.headers,
      pi: pi.headers,
      piByToken: { authorization: `Bearer ${secret}` },
      otherPi: otherPi.headers,
      operator: operator.headers,
    });
  });

  // The columns are in the order of `roles`. A 404 or a 400 comes only after the caller is let in.
  it.each([
    ['GET /api/operator/status', '401 403 403 403 403 200'],
    ['GET /api/operator/queries', '401 403 403 403 403 200'],
    ['DELETE /api/operator/queries/none', '401 403 403 403 403 404'],
    ['GET /api/operator/storage', '401 403 403 403 403 200'],
    ['GET /api/operator/usage', '401 403 403 403 403 200'],
    ['GET /api/members', '401 200 200 200 200 200'],
    ['POST /api/members?program=P001N2&user=nobody', '401 403 404 403 403 403'],
    ['DELETE /api/members?program=P001N2&user=nobody', '401 403 404 403 403 403'],
    ['POST /api/password', '401 400 400 403 400 400'],
    // A secret in the URL is not read.
    ['POST /api/password/link?secret=none', '400 400 400 400 400 400'],
    ['POST /api/password/reset?secret=none&new_password=none', '400 400 400 400 400 400'],
  ])('answer %s with %s', async (route, expected) => {
    const [method, path] = route.split(' ');
    const answers = await Promise.all(
      Object.values(roles).map((headers) => fetch(shared.url + path, { method, headers })),
    );
    expect(answers.map(({ status }) => status).join(' ')).toBe(expected);
  });

  it("list a program's members to its PI alone", async () => {
    const seers = [];
    for (const [role, headers] of Object.entries(roles))
      if ((await get('/api/members', headers)).text.includes(owner.name)) seers.push(role);
    expect(seers).toEqual(['pi', 'piByToken']);
  });

  it("show an operator no proprietary row, and nobody's result", async () => {
    expect(await shows(NIGHT, get(`/tap/sync?query=${QUERY}`, roles.operator))).toEqual([
      200,
      false,
    ]);
    expect((await get(`${ownersJob}/results/result`, roles.operator)).status).toBe(404);
  });
});
