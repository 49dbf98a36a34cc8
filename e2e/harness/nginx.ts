import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALMAGEST, freePort, launch, ROOT, until } from './processes';

/** As the configuration in the docs has it. */
export const BASE_PATH = '/archive';

export const TEMPORARY_PATHS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

/** The lines that docs/site.md gives operators, for an API on this port. */
export function documentedLines(apiPort: number) {
  const page = readFileSync(join(ROOT, 'docs/site.md'), 'utf8');
  const lines = /```nginx\n([^`]*)```/.exec(page)?.[1];
  if (!lines) throw new Error('docs/site.md has no configuration for nginx');
  return lines.replaceAll('127.0.0.1:8080', `127.0.0.1:${apiPort}`);
}

function configuration(port: number, lines: string) {
  return `
    daemon off;
    master_process off;
    pid nginx.pid;
    events { worker_connections 1000; }
    http {
      access_log off;
      ${TEMPORARY_PATHS.map((name) => `${name}_temp_path ${name};`).join(' ')}
      server {
        listen 127.0.0.1:${port};
        location / { return 404; }
        ${lines}
      }
    }`;
}

/** Starts one more API of an installation, below /archive/ behind nginx. The rest of that host gives 404. */
export async function serveUnderSubPath(
  nginxPath: string,
  folder: string,
  settings: NodeJS.ProcessEnv,
) {
  const [port, apiPort] = await Promise.all([freePort(), freePort()]);
  const url = `http://127.0.0.1:${port}${BASE_PATH}`;
  const prefix = mkdtempSync(join(folder, 'nginx-'));
  writeFileSync(join(prefix, 'nginx.conf'), configuration(port, documentedLines(apiPort)));
  const nginx = launch(nginxPath, ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr']);
  const own = { PORT: String(apiPort), PUBLIC_URL: url, ALMAGEST_TRUSTED_PROXIES: '127.0.0.1' };
  const api = launch('node', [ALMAGEST, 'api'], { env: { ...settings, ...own } });
  /** Gives the API's log. */
  const stop = async () => {
    await Promise.all([nginx.stop(), api.stop('SIGKILL')]);
    return (await api.ended).stderr;
  };
  try {
    await api.prints('listening');
    await until(
      () =>
        fetch(`${url}/health/live`).then(
          ({ ok }) => ok,
          () => false,
        ),
      20,
    );
  } catch (cause) {
    throw new Error(`No answer through nginx:\n${nginx.printed.stderr}${await stop()}`, { cause });
  }
  return { url, apiUrl: `http://127.0.0.1:${apiPort}`, stop };
}
