// The outside programs that some suites drive, and where they come from.
import { join } from 'node:path';
import { ROOT, run } from './processes';

/** Debian's modules are for Debian's Python, which may not be the first on PATH. */
export const DEBIAN_PYTHON = '/usr/bin/python3';

const inCache = (name: string) => join(ROOT, 'node_modules/.cache', name);

export const CURRENT_PYTHON = join(inCache('current-python'), 'bin/python');

interface Program {
  /** A shell command that prints the program's path, and fails if it is not there. */
  find: string;
  apt?: string[];
  conda?: string[];
  /** A Debian package whose files are only unpacked, so that nothing of it runs. */
  unpack?: string;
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
    find: `${onPath('minio')} || ${onPath(`'${inCache('minio')}/bin/minio'`)}`,
    conda: ['minio-server'],
  },
  xmllint: { find: onPath('xmllint'), apt: ['libxml2-utils'] },
  'oai-harvester': { find: onPath('oai_pmh'), apt: ['libhttp-oai-perl'] },
  'ivoa-schemas': {
    find: `ls -d '${inCache('ivoa-schemas')}/usr/lib/python3/dist-packages/gavo/resources/schemata'`,
    unpack: 'python3-gavo',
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
    const options = `-y -p '${inCache(name)}' --override-channels -c conda-forge`;
    await install(conda, `micromamba create ${options} ${conda.join(' ')}`);
  }
}

async function unpackWithApt(absent: [string, Program][]) {
  for (const [name, { unpack }] of absent) {
    if (!unpack || !(await pathOf({ find: onPath('apt-get') }))) continue;
    const [folder, download] = [`'${inCache(name)}'`, `apt-get download ${unpack}`];
    await install(
      [unpack],
      `mkdir -p ${folder} && cd ${folder} && (${download} || (apt-get update; ${download})) && dpkg-deb -x *.deb . && rm *.deb`,
    );
  }
}

function howToGet({ apt, conda = [], unpack }: Program) {
  if (unpack) return `Run sudo apt-get update. The tests then unpack Debian's ${unpack}.`;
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
  await Promise.all([
    installWithApt(absent).then(() => unpackWithApt(absent)),
    installWithMicromamba(absent),
  ]);
  const missing = (await findAbsent(absent)).map(([name, program]) => [name, howToGet(program)]);
  return { paths, missing: Object.fromEntries(missing) as Record<string, string> };
}
