import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses } from '../harness/database';
import { rawRequest } from '../harness/http';
import { describeWith } from '../harness/needs';
import { documentedLines, TEMPORARY_PATHS } from '../harness/nginx';
import { freePort, launch, ROOT, run, until } from '../harness/processes';
import { scratchFolder, shared } from '../harness/shared';
import { textOf } from '../harness/tap-client';
import { newUserWith, type TestUser } from '../harness/users';
import { PyKoa } from './pykoa-client';

const QUERY = "select koaid from koa_nirc2 where progid = 'P001N2'";
const TEMPORARY = TEMPORARY_PATHS.map((name) => `${name}_temp_path ${name};`).join(' ');

const processes = extraProcesses();
let user: TestUser;
beforeAll(async () => {
  user = await newUserWith({ piOf: ['P001N2'] });
});

const loginPath = () => `cgi-bin/KoaAPI/nph-koaLogin?userid=${user.name}&password=${user.password}`;

/** Signs in and runs a job. Gives the job's id and key. */
async function useArchive(server: string) {
  const koa = await new PyKoa(server).login(user.name, user.password);
  expect(await koa.queryAdql(QUERY)).toContain('N2.20240110.');
  const [id, key] = koa.job.slice(koa.job.lastIndexOf('/') + 1).split('-');
  return { id, key };
}

it("keeps the password and the job's key out of the API's log, metrics and errors", async () => {
  const { url, child } = await processes.api({ ALMAGEST_LOG_LEVEL: 'info' });
  const server = url.replace(/tap$/, '');
  const { id, key } = await useArchive(server);
  const mistakes = [
    loginPath().replace('koaLogin', 'koalogin'),
    loginPath().replace('KoaAPI', '%zz'),
    loginPath().replace('userid', 'user'),
    `tap/async/${id}-${key}/nothing`,
    `tap/async/${id}-${key}%zz`,
    `tap/async/${id}-${key}${'0'.repeat(300)}`,
    `tap/async/${id}-${key}0`,
  ];
  const answers = await Promise.all(mistakes.map((path) => rawRequest(server + path)));
  for (const { status } of answers) expect(status).toBeGreaterThanOrEqual(400);
  const metrics = await textOf(`${server}metrics`);
  await until(() => child.printed.stderr.includes('"route":"/metrics"'));

  const log = child.printed.stderr + child.printed.stdout;
  expect(log).toContain(`"job":"${id}"`);
  expect(metrics).toContain('route="/cgi-bin/KoaAPI/nph-koaLogin",status="200"');
  for (const text of [log, metrics, ...answers.map((answer) => answer.text)])
    for (const secret of [user.password, key]) expect(text).not.toContain(secret.slice(0, 10));
});

/** A host's own configuration around these lines, which logs every request as Debian's does. */
const hostWith = (lines: string) =>
  `events {} http { ${TEMPORARY} access_log access.log; ${lines} }`;

const infra = (path: string) => readFileSync(join(ROOT, 'infra', path), 'utf8');

/** Only addresses and paths are replaced. */
const PROXIES: [name: string, base: string, (port: number, apiPort: number) => string][] = [
  [
    'infra/nginx.conf',
    '',
    (port, apiPort) =>
      hostWith(
        infra('nginx.conf')
          // Node's fetch cannot be told to trust a certificate, so the same server also listens without TLS.
          .replace('listen 443 ssl;', `listen 127.0.0.1:${port}; listen 127.0.0.2:${port} ssl;`)
          .replaceAll('/etc/ssl/archive.example/', '')
          .replace('/var/log/nginx/', '')
          .replaceAll('127.0.0.1:8080', `127.0.0.1:${apiPort}`),
      ),
  ],
  [
    'infra/proxy/nginx.conf',
    '',
    (port, apiPort) =>
      infra('proxy/nginx.conf')
        .replace('${PROJECT}', 'infra')
        .replace('default api;', 'default 127.0.0.1;')
        .replace('listen 8080', `listen 127.0.0.1:${port}`)
        .replaceAll('$api:8080', () => `$api:${apiPort}`)
        .replace('http {', `http { ${TEMPORARY}`),
  ],
  [
    'docs/site.md',
    '/archive',
    (port, apiPort) => hostWith(`server { listen 127.0.0.1:${port}; ${documentedLines(apiPort)} }`),
  ],
];

describeWith('nginx', 'openssl').each(PROXIES)('nginx with %s', (name, base, configuration) => {
  let nginx: ReturnType<typeof launch> | undefined;
  afterAll(() => nginx?.stop('SIGKILL'));

  it('logs neither secret, also while the API is down', async () => {
    const [prefix, port] = [scratchFolder(), await freePort()];
    const server = `http://127.0.0.1:${port}${base}/`;
    const api = await processes.api({ PUBLIC_URL: server });
    const certificate =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout privkey.pem -out fullchain.pem';
    await run(shared.paths.openssl, certificate.split(' '), { cwd: prefix });
    writeFileSync(join(prefix, 'access.log'), '');
    writeFileSync(join(prefix, 'nginx.conf'), configuration(port, Number(new URL(api.url).port)));
    const alone = 'daemon off; master_process off; pid nginx.pid; error_log stderr warn;';
    const options = ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr', '-g', alone];
    const { printed } = (nginx = launch(shared.paths.nginx, options));
    await until(() => fetch(`${server}health/live`).catch(() => undefined), 20);

    const { id, key } = await useArchive(server);
    await api.child.stop('SIGKILL');
    const job = `tap/async/${id}-${key}`;
    const paths = [loginPath(), `/${loginPath()}`, job, `${job}/results/result`];
    for (const path of [...paths, `api/jobs/${id}/links/${key}`])
      expect((await rawRequest(server + path)).status).toBe(502);
    // Two slips of a user: no closing slash after a sub-path, and http:// for https://.
    if (base) expect((await rawRequest(server.slice(0, -1) + loginPath())).status).toBe(404);
    if (name === 'infra/nginx.conf')
      expect((await rawRequest(`http://127.0.0.2:${port}/${loginPath()}`)).status).toBe(400);

    // Other requests are logged, so the logs that we search are the right ones.
    await rawRequest(`${server}tap/sync?query=last`);
    const accessLog = () => readFileSync(join(prefix, 'access.log'), 'utf8');
    await until(() => printed.stderr.includes('query=last'), 20);
    if (name !== 'infra/proxy/nginx.conf')
      await until(() => accessLog().includes('query=last'), 20);
    for (const secret of [user.password, key])
      expect(printed.stderr + printed.stdout + accessLog()).not.toContain(secret);
  });
});
