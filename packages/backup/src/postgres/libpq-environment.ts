import { existsSync } from 'node:fs';
import { Client } from 'pg';

/** Where Debian, Red Hat and macOS keep the certificates of the public authorities. */
const AUTHORITY_FILES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/cert.pem',
];

/** Almagest checks the server's certificate in every mode but these, and so must the programs that it runs. */
const UNCHECKED_MODES: Readonly<Record<string, string>> = {
  disable: 'disable',
  'no-verify': 'require',
};

/**
 * What DATABASE_URL says, as PostgreSQL's own programs read it. They would refuse some of its
 * parameters, and on a command line every user of the machine could see its password.
 */
export function libpqEnvironment(url: string): Record<string, string> {
  const { host, port, user, password, database } = new Client({ connectionString: url });
  const given = Object.fromEntries(new URL(url).searchParams);
  const mode = sslModeOf(given);
  const variables = {
    PGHOST: host.replace(/^\[(.*)\]$/, '$1'),
    PGPORT: String(port),
    PGUSER: user,
    PGPASSWORD: password,
    PGDATABASE: database,
    PGOPTIONS: given.options,
    PGCONNECT_TIMEOUT: '10',
    PGSSLMODE: mode,
    PGSSLCERT: given.sslcert,
    PGSSLKEY: given.sslkey,
    PGSSLROOTCERT: mode?.startsWith('verify') ? (given.sslrootcert ?? authorities()) : undefined,
  };
  return Object.fromEntries(
    Object.entries(variables).filter((entry): entry is [string, string] => Boolean(entry[1])),
  );
}

function sslModeOf(given: Record<string, string | undefined>): string | undefined {
  const { sslmode, ssl, sslrootcert, uselibpqcompat } = given;
  if (uselibpqcompat === 'true') return sslmode;
  if (sslmode) return UNCHECKED_MODES[sslmode] ?? 'verify-full';
  return sslrootcert || ssl === 'true' || ssl === '1' ? 'verify-full' : undefined;
}

function authorities(): string | undefined {
  return process.env.NODE_EXTRA_CA_CERTS ?? AUTHORITY_FILES.find((file) => existsSync(file));
}
