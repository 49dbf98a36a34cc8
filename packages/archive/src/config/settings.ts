import { resolve } from 'node:path';
import { LOG_LEVELS } from '../log';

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

const level: Kind<(typeof LOG_LEVELS)[number]> = {
  expected: LOG_LEVELS.join(' or '),
  read: (value) => LOG_LEVELS.find((known) => known === value),
};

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
    'The address that users reach, for links. It may have a path. Without it, links follow the request.',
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
  siteName: setting(
    'ALMAGEST_SITE_NAME',
    text,
    'Almagest',
    'The name that the portal shows, unless the site has one.',
  ),
  siteDescription: setting(
    'ALMAGEST_SITE_DESCRIPTION',
    text,
    'Search the archive by position, time or any column, look at what you find, and take it home.',
    "The text on the portal's first page, unless the site has one.",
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
    "The most rows in a result without MAXREC. Clients read TAP_SCHEMA under it, so keep it above the number of all tables' columns.",
  ),
  maxRows: setting('ALMAGEST_MAX_ROWS', count, '1000000000', 'The most rows in any result.'),
  syncSeconds: setting('ALMAGEST_SYNC_SECONDS', seconds, '60', 'How long a sync query may run.'),
  asyncSeconds: setting(
    'ALMAGEST_ASYNC_SECONDS',
    seconds,
    '3600',
    'How long a job, or the conversion of its result to another format, may run.',
  ),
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
  callerIncomingBytes: setting(
    'ALMAGEST_CALLER_INCOMING_BYTES',
    count,
    '1073741824',
    'The size of all request bodies that one caller is still sending to an API process.',
  ),
  callerConnections: setting(
    'ALMAGEST_CALLER_CONNECTIONS',
    count,
    '1000',
    'How many connections one address may have open to an API process. A trusted proxy has no limit.',
  ),
  maxRowBytes: setting(
    'ALMAGEST_MAX_ROW_BYTES',
    count,
    '16777216',
    'The size of one row of a result.',
  ),
  maxTemporaryBytes: setting(
    'ALMAGEST_MAX_TEMPORARY_BYTES',
    count,
    '10737418240',
    'The temporary disk space of one query, in PostgreSQL and in the spool.',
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
  maxCutoutBytes: setting(
    'ALMAGEST_MAX_CUTOUT_BYTES',
    count,
    '268435456',
    'The size of one cutout.',
  ),
  queryConnections: setting(
    'ALMAGEST_QUERY_CONNECTIONS',
    whole(1, 1000),
    '16',
    'How many sync queries an API process runs at once. One caller gets three quarters of that.',
  ),
  workerJobs: setting(
    'ALMAGEST_WORKER_JOBS',
    whole(1, 1000),
    '4',
    'How many jobs a worker runs at once, and up to two more for callers that have none running.',
  ),
  callerRunningJobs: setting(
    'ALMAGEST_CALLER_RUNNING_JOBS',
    count,
    '16',
    "How many of one caller's jobs run at once.",
  ),
  callerWaitingJobs: setting(
    'ALMAGEST_CALLER_WAITING_JOBS',
    count,
    '2000',
    'How many PENDING and QUEUED jobs one caller may have, and how many waiting conversions.',
  ),
  callerStoredBytes: setting(
    'ALMAGEST_CALLER_STORED_BYTES',
    count,
    '50000000000',
    "How much one caller's jobs may keep stored.",
  ),
  requestsPerMinute: setting(
    'ALMAGEST_REQUESTS_PER_MINUTE',
    count,
    '60000',
    'How many requests one caller may send in a minute.',
  ),
  drainSeconds: setting(
    'ALMAGEST_DRAIN_SECONDS',
    whole(0, 2_000_000),
    '5',
    'How long running requests and jobs get to end when a process is stopped.',
  ),
  workerTimeoutSeconds: setting(
    'ALMAGEST_WORKER_TIMEOUT_SECONDS',
    whole(3, 86_400),
    '20',
    'How long a worker may be silent before its jobs go to others.',
  ),
  replicaUrl: optional(
    'ALMAGEST_REPLICA_URL',
    url('postgres', 'postgresql'),
    "A streaming replica for users' queries.",
  ),
  backendMemoryBytes: setting(
    'ALMAGEST_BACKEND_MEMORY_BYTES',
    count,
    '2147483648',
    'The memory that one process of the private PostgreSQL may take for itself.',
  ),
  s3Url: optional(
    'ALMAGEST_S3_URL',
    url('s3'),
    'A bucket for results, as `s3://bucket/prefix`. Without it, they are in the home folder.',
  ),
  s3Endpoint: optional(
    'ALMAGEST_S3_ENDPOINT',
    url('http', 'https'),
    "The S3 server, if it is not Amazon's.",
  ),
  s3Region: setting('ALMAGEST_S3_REGION', text, 'us-east-1', "The bucket's region."),
  s3AccessKeyId: optional(
    'ALMAGEST_S3_ACCESS_KEY_ID',
    text,
    'Without it, the AWS SDK looks for credentials in its usual places.',
  ),
  s3SecretAccessKey: optional('ALMAGEST_S3_SECRET_ACCESS_KEY', text, 'The secret of that key.'),
  logLevel: setting(
    'ALMAGEST_LOG_LEVEL',
    level,
    'info',
    '`info` logs each request and job; `warn` and `error` do not. Under `start`, the default is `warn`.',
  ),
};
