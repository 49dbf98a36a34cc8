// A program written against release 0.1.0 of the two libraries must keep working.
// exports/results.json holds what that release's build exported, and what it gave for the programs.

import { join } from 'node:path';
import * as adql from '@almagest/adql';
import { ownerConnection, planOf } from '../harness/database';
import { ROOT, run } from '../harness/processes';
import { scratchFolder } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import released from './exports/results.json';

describe('programs written against the released libraries', () => {
  const compiled = scratchFolder();
  let compilation: Awaited<ReturnType<typeof run>>;
  let results: typeof released;

  beforeAll(async () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    compilation = await run('node', [tsc, '-p', join(__dirname, 'exports'), '--outDir', compiled]);
    const { stdout, stderr } = await run('node', [join(compiled, 'print-results.js')], {
      env: { NODE_PATH: join(ROOT, 'node_modules') },
    });
    if (!stdout) throw new Error(`The programs failed:\n${compilation.stdout}${stderr}`);
    results = JSON.parse(stdout);
  });

  it('still compile', () => {
    expect(compilation).toMatchObject({ status: 0, stdout: '' });
  });

  // toMatchObject lets a later release add exports and properties, but not change or remove any.
  it('find every export', () => {
    expect(results.exports).toMatchObject(released.exports);
  });

  it.each(['adql', 'formats'] as const)('get the same results from @almagest/%s', (library) => {
    expect(results[library]).toMatchObject(released[library]);
  });
});

describe.each(['double', 'float'] as const)(
  'a table of %s positions with the released index',
  (type) => {
    /** What `spatialIndexExpression('ra', 'dec')` gave in the release. Users' databases hold it. */
    const RELEASED_INDEX = 'spoint(radians("ra"), radians("dec"))';
    const owner = ownerConnection();
    const columns = [
      { name: 'ra', type },
      { name: 'dec', type },
    ];
    const catalog = {
      tables: [
        { schema: 'pg_temp', name: 'grid', columns },
        {
          schema: 'pg_temp',
          name: 'defined',
          columns,
          definition: () => 'SELECT * FROM grid WHERE ra >= 0',
        },
      ],
    };

    beforeAll(() =>
      owner.query(`
      CREATE TEMPORARY TABLE grid AS
        SELECT ra::${adql.sqlType(type)}, dec::${adql.sqlType(type)}
        FROM generate_series(0, 359) ra, generate_series(-60, 60) dec;
      CREATE INDEX released_index ON grid USING gist (${RELEASED_INDEX});
      ANALYZE grid`),
    );

    // Each of these shapes holds the points of the grid that lie within 1.5° of (10, 20).
    const expected = [8, 9, 10, 11, 12]
      .flatMap((ra) => [18, 19, 20, 21, 22].map((dec): Position => [ra, dec]))
      .filter((point) => separation(point, [10, 20]) < 1.5);

    it.each([
      'grid g where contains(point(ra, dec), circle(10, 20, 1.5)) = 1',
      "grid g where 1 = intersects(circle('ICRS', 10, 20, 1.5), point('ICRS', ra, dec))",
      'grid g where distance(ra, dec, 10, 20) < 1.5',
      'grid g where contains(point(ra, dec), box(10, 20, 3, 3)) = 1',
      'grid g where contains(point(ra, dec), polygon(8.5, 18.5, 11.5, 18.5, 11.5, 21.5, 8.5, 21.5)) = 1',
      'defined g where contains(point(ra, dec), circle(10, 20, 1.5)) = 1',
      '(select top 1 * from grid where ra = 10 and dec = 20) t join grid g on distance(t.ra, t.dec, g.ra, g.dec) < 1.5',
    ])('is searched through it: %s', async (search) => {
      const { sql } = adql.translate(`select g.ra, g.dec from ${search} order by 1, 2`, catalog);
      expect(await planOf(owner, sql)).toMatch(/Index Scan (on|using) released_index/);
      expect((await owner.query({ text: sql, rowMode: 'array' })).rows).toEqual(expected);
    });
  },
);
