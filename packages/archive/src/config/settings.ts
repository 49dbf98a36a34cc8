import { resolve } from 'node:path';

/** Reads a setting's text; undefined if it is not what `expected` says. */
interface Kind<Value> {
  readonly expected: string;
  readonly read: (text: string) => Value | undefined;
}

export interface Setting<Value> extends Kind<Value> {
  readonly name: string;
  readonly fallback: string | undefined;
  readonly help: string;
}

const text: Kind<string> = { expected: 'text', read: (value) => value };
const folder: Kind<string> = { expected: 'a path', read: (value) => resolve(value) };
const list: Kind<string[]> = {
  expected: 'a list',
  read: (value) => value.split(/[\s,]+/).filter(Boolean),
};

function whole(least: number, most: number): Kind<number> {
  return {
    expected: `a whole number from ${least} to ${most}`,
    read: (value) =>
      [Number(value)].find(
        (number) => Number.isInteger(number) && number >= least && number <= most,
      ),
  };
}

function url(...protocols: string[]): Kind<string> {
  return {
    expected: `a URL that begins with ${protocols.map((protocol) => `${protocol}://`).join(' or ')}`,
    read: (value) =>
      protocols.includes(URL.parse(value)?.protocol.slice(0, -1) ?? '')
        ? value.replace(/\/+$/, '')
        : undefined,
  };
}

/** Timers hold at most 2³¹ ms. */
const seconds = whole(1, 2_000_000);
const count = whole(1, Number.MAX_SAFE_INTEGER - 1);

function setting<Value>(
  name: string,
  kind: Kind<Value>,
  fallback: string,
  help: string,
): Setting<Value> {
  return { name, ...kind, fallback, help };
}

function optional<Value>(
  name: string,
  kind: Kind<Value>,
  help: string,
): Setting<Value | undefined> {
  return { name, ...kind, fallback: undefined, help };
}

export const DEFAULT_HOME = '.almagest';

export const SETTINGS = {
  port: setting('PORT', whole(1, 65535), '8080', 'The port of the API.'),
  host: setting('HOST', text, '127.0.0.1', 'The address that the API listens on.'),
  publicUrl: optional(
    'PUBLIC_URL',
    url('http', 'https'),
    'The address that users reach, for links. Without it, links follow the request.',
  ),
  databaseUrl: optional(
    'DATABASE_URL',
    url('postgres', 'postgresql'),
    'PostgreSQL with pgSphere. Without it, `start` runs a private one.',
  ),
  redisUrl: optional(
    'REDIS_URL',
    url('redis', 'rediss'),
    'Redis. Without it, `start` runs a private one.',
  ),
  home: setting(
    'ALMAGEST_HOME',
    folder,
    DEFAULT_HOME,
    'The folder for results and the private servers.',
  ),
  siteName: setting('ALMAGEST_SITE_NAME', text, 'Almagest', 'The name that the portal shows.'),
  siteDescription: setting(
    'ALMAGEST_SITE_DESCRIPTION',
    text,
    'Search the archive by position, time or any column, look at what you find, and take it home.',
    "The text on the portal's first page.",
  ),
  resolverUrl: optional(
    'ALMAGEST_RESOLVER_URL',
    url('http', 'https'),
    "A Sesame resolver for names that the archive's tables lack, such as `https://cds.unistra.fr/cgi-bin/nph-sesame`.",
  ),
  trustedProxies: setting(
    'ALMAGEST_TRUSTED_PROXIES',
    list,
    '',
    'Addresses or ranges whose `X-Forwarded-` headers count, separated by commas.',
  ),
  defaultRows: setting(
    'ALMAGEST_DEFAULT_ROWS',
    count,
    '10000000',
    'The most rows in a result without MAXREC.',
  ),
  maxRows: setting('ALMAGEST_MAX_ROWS', count, '1000000000', 'The most rows in any result.'),
  syncSeconds: setting('ALMAGEST_SYNC_SECONDS', seconds, '60', 'How long a sync query may run.'),
  asyncSeconds: setting('ALMAGEST_ASYNC_SECONDS', seconds, '3600', 'How long a job may run.'),
  retentionSeconds: setting(
    'ALMAGEST_RETENTION_SECONDS',
    whole(1, 2e9),
    '604800',
    'How long a job and its result are kept.',
  ),
  waitSeconds: setting(
    'ALMAGEST_WAIT_SECONDS',
    seconds,
    '30',
    'How long a request with WAIT may block.',
  ),
  maxQueryLength: setting(
    'ALMAGEST_MAX_QUERY_LENGTH',
    whole(1, 2 ** 24),
    '1048576',
    'The longest query, in characters.',
  ),
  maxNesting: setting('ALMAGEST_MAX_NESTING', whole(1, 300), '200', 'How deep a query may nest.'),
  maxUploadBytes: setting(
    'ALMAGEST_MAX_UPLOAD_BYTES',
    count,
    '268435456',
    "The size of a request's uploads, and of each after decompression.",
  ),
  uploadHosts: setting(
    'ALMAGEST_UPLOAD_HOSTS',
    list,
    '',
    'Hosts, or `host:port`, that uploads may be fetched from although their addresses are private.',
  ),
  maxFiles: setting(
    'ALMAGEST_MAX_FILES',
    whole(1, 1_000_000),
    '20000',
    'The most files in one ZIP, list or script.',
  ),
  queryConnections: setting(
    'ALMAGEST_QUERY_CONNECTIONS',
    whole(1, 1000),
    '16',
    "Each process's connections for users' queries.",
  ),
  workerJobs: setting(
    'ALMAGEST_WORKER_JOBS',
    whole(1, 1000),
    '4',
    'How many jobs a worker runs at once.',
  ),
};
