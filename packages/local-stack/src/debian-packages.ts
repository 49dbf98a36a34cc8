import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run, succeeds } from './processes';

export type Apt = (tool: 'apt-get' | 'apt-cache', ...args: string[]) => Promise<string>;

export interface PackageSet {
  /** The packages to unpack, given what apt knows. */
  readonly choose: (apt: Apt) => Promise<string[]>;
  /** Changes the unpacked files before their first use. */
  readonly adjust?: (root: string) => Promise<void>;
}

/** Only PostgreSQL's JIT compiler, which is switched off, and its Perl scripts need these. */
const UNUSED_LIBRARIES = /llvm|libz3|perl/;

export async function hasApt(): Promise<boolean> {
  return process.platform === 'linux' && (await succeeds(run('apt-get', ['--version'])));
}

/** Unpacks packages, and the libraries that the system lacks for them, without installing anything. */
export async function unpackPackages(root: string, packages: PackageSet): Promise<void> {
  const work = `${root}.download`;
  await rm(work, { recursive: true, force: true });
  await mkdir(work, { recursive: true });
  try {
    // The system's package lists may be missing or out of date.
    if (!(await succeeds(download(aptIn(work, []), packages))))
      await download(await aptWithFreshLists(work), packages);
    const files = (await readdir(work)).filter((name) => name.endsWith('.deb'));
    for (const file of files) await run('dpkg-deb', ['--extract', file, 'root'], { cwd: work });
    await packages.adjust?.(join(work, 'root'));
    await rename(join(work, 'root'), root);
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

function aptIn(cwd: string, options: readonly string[]): Apt {
  const ownFiles = [
    'Dir::Cache::pkgcache=',
    'Dir::Cache::srcpkgcache=',
    'Dir::Log::Planner=',
    'APT::Sandbox::User=root',
  ];
  const common = [...ownFiles.flatMap((option) => ['-o', option]), ...options];
  return (tool, ...args) =>
    run(tool, [...common, ...args], { cwd, env: { ...process.env, LC_ALL: 'C' } });
}

async function aptWithFreshLists(work: string): Promise<Apt> {
  await mkdir(join(work, 'lists', 'partial'), { recursive: true });
  // The system's hooks would act on the system.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map(
    (hook) => `#clear APT::Update::${hook};\n`,
  );
  await writeFile(join(work, 'apt.conf'), hooks.join(''));
  const apt = aptIn(work, [
    '-c',
    join(work, 'apt.conf'),
    '-o',
    `Dir::State::Lists=${join(work, 'lists')}`,
    '-o',
    `Dir::Cache=${work}`,
  ]);
  await apt('apt-get', 'update');
  return apt;
}

async function download(apt: Apt, { choose }: PackageSet): Promise<void> {
  const wanted = await choose(apt);
  await apt(
    'apt-get',
    'download',
    ...new Set([...wanted, ...(await librariesLacking(apt, wanted))]),
  );
}

async function librariesLacking(apt: Apt, wanted: readonly string[]): Promise<string[]> {
  // Planned as for an empty system: apt plans nothing for one that is halfway through an update.
  const options = ['--simulate', '--no-install-recommends', '-o', 'Dir::State::Status=/dev/null'];
  const plan = await apt('apt-get', 'install', ...options, ...wanted);
  const present = await packagesOnDisk();
  return [...plan.matchAll(/^Inst (lib\S+) \(.*? \[(\S+)\]\)/gm)]
    .filter(([, name = '', architecture = '']) => !present.has(`${name}:${architecture}`))
    .map(([, name = '']) => name)
    .filter((name) => !UNUSED_LIBRARIES.test(name));
}

/** The system's packages whose files are in place, each as `name:architecture`. */
async function packagesOnDisk(): Promise<Set<string>> {
  const format = '${db:Status-Status} ${Package}:${Architecture}\\n';
  const listing = await run('dpkg-query', ['--show', `--showformat=${format}`]);
  const inPlace = /^(?:installed|unpacked|half-configured|triggers-\w+) (\S+)$/gm;
  return new Set([...listing.matchAll(inPlace)].map(([, name = '']) => name));
}

/** The environment for a program in an unpacked tree. */
export async function environmentFor(root: string): Promise<NodeJS.ProcessEnv> {
  const folders: string[] = [];
  for (const base of [join(root, 'usr/lib'), join(root, 'lib')].filter(existsSync)) {
    folders.push(
      ...(await readdir(base))
        .filter((name) => name.includes('-linux-'))
        .map((name) => join(base, name)),
    );
  }
  return {
    PATH: process.env.PATH,
    LC_ALL: 'C.UTF-8',
    TZ: 'GMT',
    ...(folders.length > 0 && { LD_LIBRARY_PATH: folders.join(':') }),
  };
}
