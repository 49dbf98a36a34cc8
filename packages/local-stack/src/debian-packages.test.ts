import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unpackPackages } from './debian-packages';

// Other systems have no apt, and get their servers from Docker or the operator.
const onDebian = existsSync('/var/lib/dpkg/status') ? describe : describe.skip;

onDebian('unpacking a package from a repository of our own', () => {
  let folder: string;

  /** Builds a package whose one file bears its name, and gives its entry for the index. */
  function buildPackage(name: string, depends?: string) {
    const architecture = execFileSync('dpkg', ['--print-architecture'], { encoding: 'utf8' });
    const control = [
      `Package: ${name}\nVersion: 1\nArchitecture: ${architecture.trim()}\n`,
      'Maintainer: none\nDescription: synthetic\n',
      depends ? `Depends: ${depends}\n` : '',
    ].join('');
    const [tree, file] = [join(folder, name), join(folder, `${name}.deb`)];
    mkdirSync(join(tree, 'DEBIAN'), { recursive: true, mode: 0o755 });
    writeFileSync(join(tree, 'DEBIAN/control'), control);
    writeFileSync(join(tree, name), '');
    execFileSync('dpkg-deb', ['--build', tree, file]);
    const bytes = readFileSync(file);
    const hash = createHash('sha256').update(bytes).digest('hex');
    return `${control}Filename: ./${name}.deb\nSize: ${bytes.length}\nSHA256: ${hash}\n`;
  }

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'almagest-apt-'));
    const entries = [
      buildPackage('program', 'libabsent1, libc6, other-program'),
      ...['libabsent1', 'libc6', 'other-program'].map((name) => buildPackage(name)),
    ];
    writeFileSync(join(folder, 'Packages'), entries.join('\n'));
    writeFileSync(join(folder, 'sources.list'), `deb [trusted=yes] copy:${folder} ./\n`);
    writeFileSync(
      join(folder, 'apt.conf'),
      `Dir::Etc::SourceList "${folder}/sources.list"; Dir::Etc::SourceParts "-";
       Dir::State::Status "${folder}/status";`,
    );
    jest.replaceProperty(process, 'env', { ...process.env, APT_CONFIG: join(folder, 'apt.conf') });
  });

  afterEach(() => {
    jest.restoreAllMocks();
    rmSync(folder, { recursive: true, force: true });
  });

  it.each([
    ['at rest', ''],
    [
      'in the middle of an installation',
      '\nPackage: half\nStatus: install ok unpacked\nVersion: 1\nArchitecture: all\nDepends: unmet\n',
    ],
  ])('adds just the libraries that are lacking, on a system %s', async (_state, entry) => {
    writeFileSync(join(folder, 'status'), readFileSync('/var/lib/dpkg/status', 'utf8') + entry);
    const root = join(folder, 'root');

    await unpackPackages(root, { choose: () => Promise.resolve(['program']) });

    expect(readdirSync(root).sort()).toEqual(['libabsent1', 'program']);
  });
});
