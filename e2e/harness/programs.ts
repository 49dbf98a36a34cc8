// The outside programs that some suites drive, and where they come from.
import { join } from 'node:path';
import { ROOT, run } from './processes';

/** Debian's modules are for Debian's Python, which may not be the first on PATH. */
export const DEBIAN_PYTHON = '/usr/bin/python3';

const condaPrefix = (name: string) => join(ROOT, 'node_modules/.cache', name);

export const CURRENT_PYTHON = join(condaPrefix('current-python'), 'bin/python');

interface Program {
  /** A shell command that prints the program's path, and fails if it is not there. */
  find: string;
  apt?: string[];
  conda?: string[];
}

const onPath = (name: string) => `command -v ${name}`;
const pythonWithClients = (python: string, ...more: string[]) =>
  `'${python}' -c 'import ${['astroquery, pyvo, astropy_healpix, scipy', ...more].join(', ')}' && echo '${python}'`;

const PROGRAMS = {
  python: {
    find: pythonWithClients(DEBIAN_PYTHON),
    apt: ['python3-astroquery', 'python3-pyvo', 'python3-astropy-healpix', 'python3-scipy'],
  },
  'current-python': {
    find: pythonWithClients(CURRENT_PYTHON, 'pyarrow', 'pandas'),
    conda: ['astroquery', 'pyvo', 'astropy-base', 'astropy-healpix', 'scipy', 'pyarrow', 'pandas'],
  },
  stilts: { find: onPath('stilts'), apt: ['stilts'] },
  curl: { find: onPath('curl'), apt: ['curl'] },
  openssl: { find: onPath('openssl'), apt: ['openssl'] },
  chromium: { find: onPath('chromium'), apt: ['chromium'] },
  'docker-compose': { find: onPath('docker-compose'), apt: ['docker-compose'] },
  nginx: { find: `${onPath('nginx')} || ${onPath('/usr/sbin/nginx')}`, apt: ['nginx'] },
  pgbouncer: {
    find: `${onPath('pgbouncer')} || ${onPath('/usr/sbin/pgbouncer')}`,
    apt: ['pgbouncer'],
  },
  minio: {
    find: `${onPath('minio')} || ${onPath(`'${condaPrefix('minio')}/bin/minio'`)}`,
    conda: ['minio-server'],
  },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

const programs: [string, Program][] = Object.entries(PROGRAMS);

async function pathOf({ find }: Pick<Program, 'find'>) {
  const { status, stdout } = await run('sh', ['-c', find]);
  return status === 0 ? stdout.trim() : undefined;
}

const aptInstall = (packages: string[]) =>
  `apt-get install -y --no-install-recommends ${packages.join(' ')}`;

async function install(packages: string[], command: string) {
  console.log(`\nInstalling ${packages.join(', ')}…`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  const { status, stderr } = await run('sh', ['-c', command], { env });
  if (status !== 0) console.log(stderr);
}

async function installWithApt(absent: [string, Program][]) {
  const packages = absent.flatMap(([, { apt = [] }]) => apt);
  if (packages.length > 0 && process.getuid?.() === 0)
    await install(packages, `apt-get update; ${aptInstall(packages)}`);
}

async function installWithMicromamba(absent: [string, Program][]) {
  if (!(await pathOf({ find: onPath('micromamba') }))) return;
  for (const [name, { conda }] of absent) {
    if (!conda) continue;
    const options = `-y -p '${condaPrefix(name)}' --override-channels -c conda-forge`;
    await install(conda, `micromamba create ${options} ${conda.join(' ')}`);
  }
}

function howToGet({ apt, conda = [] }: Program) {
  return apt
    ? `sudo ${aptInstall(apt)}`
    : `Put micromamba on PATH. The tests then install ${conda.join(', ')} from conda-forge.`;
}

/** Installs what it may. It gives the path of each program that is there, and how to get the rest. */
export async function providePrograms() {
  const paths: Record<string, string | undefined> = {};
  const findAbsent = async (sought: [string, Program][]) => {
    await Promise.all(sought.map(async ([name, program]) => (paths[name] = await pathOf(program))));
    return sought.filter(([name]) => !paths[name]);
  };
  const absent = await findAbsent(programs);
  await Promise.all([installWithApt(absent), installWithMicromamba(absent)]);
  const missing = (await findAbsent(absent)).map(([name, program]) => [name, howToGet(program)]);
  return { paths, missing: Object.fromEntries(missing) as Record<string, string> };
}
