import { run } from './processes';

/** Debian's modules are for Debian's Python, which may not be the first on PATH. */
export const PYTHON = '/usr/bin/python3';

const PACKAGES = [
  'python3-astroquery',
  'python3-pyvo',
  'python3-astropy-healpix',
  'python3-scipy',
  'stilts',
  'curl',
  'chromium',
  'docker-compose',
];

async function arePresent() {
  const check = `${PYTHON} -c 'import astroquery, pyvo, astropy_healpix, scipy' && command -v stilts && command -v curl && command -v chromium && command -v docker-compose`;
  return (await run('sh', ['-c', check]).catch(() => undefined))?.status === 0;
}

/** Installs the outside clients if it may, and tells whether they are there. */
export async function provideClients() {
  if (await arePresent()) return true;
  const install = `apt-get install -y --no-install-recommends ${PACKAGES.join(' ')}`;
  if (process.getuid?.() === 0) {
    console.log('\nInstalling astroquery, pyvo, STILTS and Chromium…');
    const { stderr } = await run('sh', ['-c', `apt-get update; ${install}`], {
      env: { DEBIAN_FRONTEND: 'noninteractive' },
    });
    if (await arePresent()) return true;
    console.log(stderr);
  }
  console.log(
    `\nSkipping the suites that need astroquery, pyvo, STILTS or Chromium. To get them:\n\n  sudo ${install}\n`,
  );
  return false;
}
