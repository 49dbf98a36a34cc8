import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from './harness/database';
import { describeWith } from './harness/needs';
import { sqlIn } from './harness/owner-sql';
import { ALMAGEST, run, until } from './harness/processes';
import { python } from './harness/python';
import { scratchFile, scratchFolder, shared, tap as sharedTap } from './harness/shared';
import { separation, type Position } from './harness/sphere';
import { post } from './harness/tap-client';

const owner = ownerConnection();
const processes = extraProcesses();

async function almagest(env: NodeJS.ProcessEnv, ...args: string[]) {
  const { status, stdout, stderr } = await run('node', [ALMAGEST, ...args], { env });
  expect(status === 0 || stderr).toBe(true);
  return stdout;
}

async function tablesIn(env: NodeJS.ProcessEnv) {
  const rows = await sqlIn(
    env,
    "SELECT table_name FROM tap_schema.tables WHERE schema_name <> 'TAP_SCHEMA' ORDER BY 1",
  );
  return rows.map((row) => row.table_name);
}

// `sample --if-new` decides as `start` does, and needs no servers.
it.each([
  ['has had a table', 'CREATE SCHEMA archive'],
  ['has a site', `UPDATE almagest.site SET entries = '{"name": "Ours"}'`],
  [
    'was served by an earlier version',
    "INSERT INTO almagest.facts VALUES ('installation', 'abcd1234')",
  ],
])('an archive that %s gets no sample by itself', async (_, sql) => {
  const env = await newInstallation(owner);
  await sqlIn(env, sql);
  expect(await almagest(env, 'sample', '--if-new')).toContain('not new');
  expect(await tablesIn(env)).toEqual([]);
});

it("says what it adds to ObsCore, is completed after an interruption, and goes without touching the operator's tables", async () => {
  const env = await newInstallation(owner);
  const [said, tap] = await Promise.all([
    almagest(env, 'sample', '--rows', '100'),
    processes.api(env),
  ]);
  const [inObscore] = await tap.column('select count(*) from ivoa.obscore');
  expect(said).toContain(`puts ${inObscore} synthetic public rows into ivoa.obscore`);

  await sqlIn(
    env,
    `DROP TABLE archive.messier; DELETE FROM tap_schema.tables WHERE table_name = 'messier';
     INSERT INTO almagest.facts VALUES ('sample', 'loading')`,
  );
  expect((await almagest(env, 'sample', '--if-new')).match(/^Loaded \w+/gm)).toEqual([
    'Loaded messier',
  ]);

  await sqlIn(
    env,
    "UPDATE tap_schema.tables SET description = 'Ours' WHERE table_name = 'messier'",
  );
  expect(await almagest(env, 'sample', '--remove')).toContain(
    'koa_nirc2, koa_nirc2_products, hipparcos.',
  );
  expect(await tablesIn(env)).toEqual(['messier']);
  expect(existsSync(join(env.ALMAGEST_HOME, 'sample'))).toBe(false);
});

it('keeps its rules through an export and a drop of its products, which it loads only for its own frames', async () => {
  const env = await newInstallation(owner);
  const [, tap] = await Promise.all([almagest(env, 'sample', '--rows', '100'), processes.api(env)]);
  const served = async () => {
    const query = "select filehand from koa_nirc2 where targname = 'HR 8799'";
    const form = { query, with: 'calibrations,products', format: 'urls' };
    return (await post(new URL('/files/koa_nirc2', tap.url).href, form)).text();
  };
  const whole = await served();
  expect(whole).toContain('_drp.fits');

  const exported = join(scratchFolder(), 'archive.yaml');
  await almagest(env, 'export', exported);
  expect(await almagest(env, 'apply', exported)).toContain('koa_nirc2: unchanged');
  expect(await served()).toBe(whole);

  const resume = async () => {
    await sqlIn(
      env,
      "DELETE FROM almagest.facts WHERE name = 'sample'; INSERT INTO almagest.facts VALUES ('sample', 'loading')",
    );
    return (await almagest(env, 'sample', '--if-new')).match(/^Loaded \w+/gm);
  };
  await almagest(env, 'drop', 'koa_nirc2_products', '--yes');
  await until(async () => (await served()) === whole.replace(/.*_drp.fits\n/g, ''));
  expect(await resume()).toEqual(['Loaded koa_nirc2_products']);

  // As the first release left its frames.
  await almagest(env, 'drop', 'koa_nirc2_products', '--yes');
  await almagest(
    env,
    'publish',
    'koa_nirc2',
    '--descriptor',
    scratchFile('no.yaml', 'products: none'),
  );
  expect(await resume()).toBeNull();
});

describeWith('python')("the sample's images, in astropy", () => {
  const onDisk = (filehand: unknown) => join(shared.home, 'sample', String(filehand));
  const arcseconds = (a: Position, b: Position) => 3600 * separation(a, b);

  it('have the centre, width, angle and outline of their rows, and no WCS if they show no sky', async () => {
    const rows = await sharedTap.rows(`
      select filehand, koaimtyp, ra, dec, naxis1, camname, rotposn, s_region
      from koa_nirc2 left join ivoa.obscore on obs_id = koaid where date_obs = '2014-09-06'`);
    const measured = await python<
      ({ centre: Position; width: number; angles: number[]; corners: Position[] } | null)[]
    >(
      'sample_images.geometry',
      rows.map(([filehand]) => onDisk(filehand)),
    );
    expect(measured.map(Boolean)).toEqual(rows.map(([, kind]) => kind === 'object'));
    expect(new Set(rows.map((row) => row[6])).size).toBeGreaterThan(2);

    // The scales and the rotator's zero points that KOA's own headers are made with.
    const cameras = { narrow: [0.009952, 0.448], wide: [0.039686, 0.7] };
    rows.forEach(([, , ra, dec, pixels, camera, rotator, region], index) => {
      const image = measured[index];
      if (!image) return;
      const [scale, zero] = cameras[camera];
      expect(arcseconds(image.centre, [ra, dec] as Position)).toBeLessThan(0.001);
      expect(image.width).toBeCloseTo(Number(pixels) * scale, 4);
      // North through east, so that east is to the left of north.
      const turns = image.angles.map((angle) => (angle - Number(rotator) + zero + 405) % 360);
      expect(turns).toEqual([expect.closeTo(45, 3), expect.closeTo(135, 3)]);

      const numbers = String(region).split(' ').slice(2).map(Number);
      const outline = [0, 2, 4, 6].map((n): Position => [numbers[n], numbers[n + 1]]);
      for (const corner of image.corners)
        expect(Math.min(...outline.map((other) => arcseconds(corner, other)))).toBeLessThan(0.01);
    });
  });

  it('show HR 8799 where Hipparcos has it, and its neighbours in one place, at every dither', async () => {
    const [[...star]] = await sharedTap.rows('select ra, dec from hipparcos where hip = 114189');
    const products = await sharedTap.column(`select p.filehand from koa_nirc2_products as p
      join koa_nirc2 on koaid = raw_koaid where targname = 'HR 8799'`);
    const [first, ...others] = await python<Position[][]>(
      'sample_images.brightest_stars',
      products.map(onDisk),
    );
    expect(others.length).toBeGreaterThan(2);
    // A pixel is 0.085″, and the dithers are up to 2″.
    for (const stars of others) {
      expect(arcseconds(stars[0], star as Position)).toBeLessThan(0.02);
      const seenTwice = stars.filter((at) => first.some((other) => arcseconds(at, other) < 0.02));
      expect(seenTwice.length).toBeGreaterThan(2);
    }
  });
});
