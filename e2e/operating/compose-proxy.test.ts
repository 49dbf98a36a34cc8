import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { parse } from 'yaml';
import { describeWith } from '../harness/needs';
import { ALMAGEST, freePort, launch, ROOT, until } from '../harness/processes';
import { scratchFolder, shared, sharedSettings } from '../harness/shared';
import { outcomeOf, TapClient, textOf, uploading } from '../harness/tap-client';

/** Two APIs share a port at different addresses, as containers do. */
const [FIRST, SECOND] = ['127.0.0.2', '127.0.0.3'];

const ADDRESSES: Record<string, string[]> = {
  api: [FIRST, SECOND],
  'infra-api-1': [FIRST],
  'infra-api-2': [SECOND],
};

/** Stands in for Docker's name server. It answers a question for a name of one label, as RFC 1035 lays out. */
function dnsAnswer(question: Buffer) {
  const length = question[12];
  const addresses = ADDRESSES[question.toString('latin1', 13, 13 + length)] ?? [];
  const head = Buffer.from(question.subarray(0, 13 + length + 5));
  head.writeUInt16BE(addresses.length > 0 ? 0x8180 : 0x8183, 2);
  head.writeUInt16BE(addresses.length, 6);
  const records = addresses.map((address) =>
    Buffer.from([0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, ...address.split('.').map(Number)]),
  );
  return Buffer.concat([head, ...records]);
}

/** Only what the image and Docker's network would provide is replaced. */
function configuration(ports: Record<'dns' | 'proxy' | 'api', number>) {
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return readFileSync(join(ROOT, 'infra/proxy/nginx.conf'), 'utf8')
    .replace('${PROJECT}', 'infra')
    .replace('127.0.0.11', `127.0.0.1:${ports.dns}`)
    .replace('listen 8080', `listen 127.0.0.1:${ports.proxy}`)
    .replaceAll('$api:8080', () => `$api:${ports.api}`)
    .replace('http {', `http { ${folders.map((name) => `${name}_temp_path ${name};`).join(' ')}`);
}

describeWith('nginx')("compose's proxy, in front of two APIs below a sub-path", () => {
  const dns = createSocket('udp4');
  let nginx: ReturnType<typeof launch>;
  let apis: ReturnType<typeof launch>[];
  let root: string;
  let tap: TapClient;

  beforeAll(async () => {
    dns.on('message', (question, { port, address }) =>
      dns.send(dnsAnswer(question), port, address),
    );
    await once(dns.bind(0, '127.0.0.1'), 'listening');
    const ports = { dns: dns.address().port, proxy: await freePort(), api: await freePort() };
    root = `http://127.0.0.1:${ports.proxy}`;
    tap = new TapClient(`${root}/archive/tap`);

    const prefix = scratchFolder();
    writeFileSync(join(prefix, 'nginx.conf'), configuration(ports));
    const alone = 'daemon off; master_process off; pid nginx.pid;';
    nginx = launch(shared.paths.nginx, [
      '-p',
      prefix,
      '-c',
      'nginx.conf',
      '-e',
      'stderr',
      '-g',
      alone,
    ]);

    const compose = parse(readFileSync(join(ROOT, 'infra/compose.yaml'), 'utf8'));
    const trusted: string = compose['x-almagest'].environment.ALMAGEST_TRUSTED_PROXIES;
    const env = {
      ...sharedSettings(),
      PORT: String(ports.api),
      PUBLIC_URL: `${root}/archive`,
      ALMAGEST_LOG_LEVEL: 'info',
      ALMAGEST_TRUSTED_PROXIES: trusted.replace(/\$\{.*\}/, '127.0.0.1'),
    };
    apis = [FIRST, SECOND].map((HOST) =>
      launch('node', [ALMAGEST, 'api'], { env: { ...env, HOST } }),
    );
    await Promise.all(apis.map((api) => api.prints('listening')));
  });

  afterAll(async () => {
    await Promise.all([nginx, ...apis].map((child) => child.stop('SIGKILL')));
    dns.close();
  });

  it("spreads requests over both, names the caller, and gives each one's metrics", async () => {
    // Only the last address is from the TLS proxy. The caller may have made up the other.
    const headers = { 'x-forwarded-for': '192.0.2.66, 192.0.2.7' };
    for (let sent = 0; sent < 40; sent++)
      await (await fetch(`${tap.url}/availability`, { headers })).text();
    const logged = () =>
      apis.map(({ printed }) => printed.stderr.split('"address":"192.0.2.7"').length - 1);
    await until(() => logged()[0] + logged()[1] === 40, 10);
    expect(logged()).not.toContain(0);

    const counted = async (number: number) =>
      Number(
        /requests_total\{route="\/tap\/availability".* (\d+)/.exec(
          await textOf(`${root}/metrics?api=${number}`),
        )?.[1],
      );
    expect([await counted(1), await counted(2)]).toEqual(logged());
    expect((await fetch(`${root}/archive/metrics?api=1`)).status).toBe(404);
  });

  it('passes a job, a large upload and a long URL', async () => {
    const rows = `word\n${`${'x'.repeat(999)}\n`.repeat(3000)}`;
    const query = 'select count(*) as n from tap_upload.t';
    const job = await tap.submit({ query, format: 'csv', phase: 'RUN', ...uploading(rows) });
    expect(job).toMatch(`${root}/archive/tap/async/`);
    expect(await outcomeOf(job)).toBe('COMPLETED');
    expect(await textOf(`${job}/results/result`)).toBe('n\r\n3000\r\n');
    const padded = `select count(*) as n from messier${'+'.repeat(100_000)}`;
    expect(await textOf(`${tap.url}/sync?format=csv&query=${padded}`)).toBe('n\r\n110\r\n');
  });

  it('goes on without an API that dies, and does not pass half a result off as whole', async () => {
    await apis[0].stop('SIGKILL');
    for (let sent = 0; sent < 20; sent++)
      expect(await tap.column('select count(*) from messier')).toEqual([110]);

    // The result has gigabytes, so it is still being written when its first rows have come.
    const query = 'select * from hipparcos, messier';
    const [response] = await once(get(`${tap.url}/sync?format=csv&query=${query}`), 'response');
    await once(response, 'readable');
    await apis[1].stop('SIGKILL');
    await expect(finished(response.resume())).rejects.toThrow('aborted');
  });
});
