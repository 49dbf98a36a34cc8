import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publish } from '../harness/database';
import { itWith } from '../harness/needs';
import { describeWithEachPython } from '../harness/python';
import { almagest, scratchFile, shared, tap } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import { stilts } from '../harness/stilts';
import { errorIn } from '../harness/tap-client';

async function firstColumn(path: string, index = 0) {
  const text = await (await fetch(`${shared.url}${path}&responseformat=csv`)).text();
  return text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(',')[index])
    .sort();
}

describe('a cone search', () => {
  it('finds what vector arithmetic finds, across RA 0', async () => {
    const all = await tap.rows('select name, ra, dec from messier');
    const near = all.filter(
      ([, ...position]) => separation(position as unknown as Position, [359, 45]) <= 25,
    );
    expect(near.length).toBeGreaterThan(3);
    expect(await firstColumn('/scs/messier?RA=359&DEC=45&SR=25')).toEqual(
      near.map(([name]) => name).sort(),
    );
  });

  it.each([
    [1, 3],
    [2, 12],
    [3, 312],
  ])('with VERB=%i has %i columns, and the three UCDs', async (verb, count) => {
    const text = await (
      await fetch(`${shared.url}/scs/koa_nirc2?RA=0&DEC=0&SR=0&VERB=${verb}`)
    ).text();
    expect(text.match(/<FIELD /g)).toHaveLength(count);
    expect(text.match(/\w+_MAIN/g)).toEqual(['ID_MAIN', 'POS_EQ_RA_MAIN', 'POS_EQ_DEC_MAIN']);
  });

  it.each([
    ['messier?RA=1&DEC=95&SR=1', 400, 'DEC must be'],
    ['messier?RA=1&DEC=5', 400, 'SR is missing'],
    ['tap_schema.keys?RA=1&DEC=5&SR=1', 404, 'has no positions'],
  ])('refuses %s', async (path, status, cause) => {
    const response = await fetch(`${shared.url}/scs/${path}`);
    expect([response.status, /name="Error" value="(.*)"/.exec(await response.text())?.[1]]).toEqual(
      [status, expect.stringContaining(cause)],
    );
  });
});

describe('an image search', () => {
  beforeAll(() => {
    const columns = {
      dataproduct_type: 'kind',
      calib_level: '2',
      obs_id: 'id',
      obs_publisher_did: "'ivo://example/' || id",
      s_fov: 'fov',
      s_region: "case when id = 'square' then box(ra, dec, 2, 2) end",
      t_min: 'mjd',
      t_max: 'mjd + 1',
      pol_states: "'/I/Q/'",
    };
    return publish(
      'plates',
      ['id text', 'kind text', 'ra double', 'dec double', 'fov double', 'mjd double'],
      [
        ['square', 'image', 100, 0, 3, 50_000],
        ['disc', 'cube', 359.5, 60, 2, 51_000],
        ['polar', 'image', 10, 89.5, 2, null],
        ['spectrum', 'spectrum', 100, 0, 3, 50_000],
      ],
      { obscore: { columns } },
    );
  });

  it.each([
    ['', 'disc polar square'],
    ['POS=CIRCLE 100.9 0.9 0.01', 'square'],
    ['POS=CIRCLE 101.2 0 0.1', ''],
    ['POS=CIRCLE 1 60 0.01&POS=CIRCLE 190 89.9 0', 'disc polar'],
    ['POS=POLYGON 100.9 -5 110 -5 110 5 100.9 5', 'square'],
    ['POS=RANGE 1.4 5 50 70', 'disc'],
    ['POS=RANGE 1.6 5 50 70', ''],
    ['POS=RANGE 350 10 -Inf 61', 'disc'],
    ['POS=RANGE 180 200 89 %2BInf', 'polar'],
    ['TIME=50000.5', 'square'],
    ['TIME=50001.5 +Inf', 'disc'],
    ['FOV=-Inf 2&DPTYPE=image', 'polar'],
    ['POL=Q&CALIB=2&ID=IVO://example/disc', 'disc'],
    ["TARGET=' OR ''='", ''],
  ])('for "%s" finds "%s"', async (parameters, ids) => {
    expect((await firstColumn(`/sia?COLLECTION=plates&${parameters}`, 3)).join(' ')).toBe(ids);
  });

  it('gives outlines as STC-S, and tests them as shapes', async () => {
    const [region] = await tap.column(
      "select s_region from ivoa.obscore where obs_collection = 'plates' and contains(point(100.9, 0.9), s_region) = 1",
    );
    const [shape, frame, ...corners] = String(region).split(' ');
    expect([shape, frame]).toEqual(['Polygon', 'ICRS']);
    expect(corners.map((text) => Math.round(Number(text))).sort()).toEqual([
      -1, -1, 1, 1, 101, 101, 99, 99,
    ]);
  });

  it.each(['POS=CIRCLE 1 2', 'POS=CIRCLE 1 95 1', 'BAND=2 1', 'TIME=yesterday'])(
    'refuses %s',
    async (parameters) => {
      const response = await fetch(`${shared.url}/sia?${parameters}`);
      expect([response.status, errorIn(await response.text())]).toEqual([
        400,
        expect.stringMatching(/^UsageFault: /),
      ]);
    },
  );

  it.each([
    ['{calib_level: 1}', 'needs obs_id'],
    [
      '{calib_level: levl, obs_id: id, obs_publisher_did: id}',
      'calib_level: Unknown column "levl"',
    ],
    ['{calib_level: mjd, obs_id: id, obs_publisher_did: id}', 'leaves calib_level empty'],
  ])('is not given the mapping %s', async (mapping, cause) => {
    const { stderr } = await almagest(
      'publish',
      'plates',
      '--descriptor',
      scratchFile('plates.yaml', `obscore: ${mapping}`),
    );
    expect(stderr).toContain(cause);
  });
});

describe('a sample frame', () => {
  const FRAME =
    "select top 1 koaid, filehand, ra, dec from koa_nirc2 where koaid like '%20140906%' and koaimtyp = 'object' order by 1";

  describeWithEachPython()('in pyvo', (python) => {
    it('is found and downloaded by the SCS, SIA 2 and DataLink clients', async () => {
      const [[koaid, filehand, ra, dec]] = await tap.rows(FRAME);
      const digest = createHash('sha256')
        .update(readFileSync(join(shared.home, 'sample', String(filehand))))
        .digest('hex');
      expect(await python('discovery.find_frame', shared.url, ra, dec, koaid)).toEqual({
        position: [ra, dec],
        digests: Array(5).fill(digest),
        semantics: expect.arrayContaining([
          '#this',
          '#preview',
          '#auxiliary',
          '#cutout',
          '#dark',
          '#flat',
        ]),
        header: [koaid, expect.stringContaining('synthetic')],
      });
    });
  });

  it('has its links in the format that is asked for', async () => {
    const [[, filehand]] = await tap.rows(FRAME);
    const links = `/datalink?ID=${filehand}&ID=é`;
    const size = readFileSync(join(shared.home, 'sample', String(filehand))).length;
    expect(await firstColumn(links, 5)).toEqual(expect.arrayContaining(['#preview', '#this']));
    const { data } = await (await fetch(`${shared.url}${links}&RESPONSEFORMAT=json`)).json();
    expect([data[0][0], data[0][7], data.at(-1)[0], data.at(-1)[7]]).toEqual([
      filehand,
      size,
      'é',
      null,
    ]);
  });

  itWith('stilts')('has links in which datalinklint finds no error', async () => {
    const [[, filehand]] = await tap.rows(FRAME);
    const report = await stilts(
      'datalinklint',
      `votable=${shared.url}/datalink?ID=${filehand}&ID=unknown`,
    );
    expect(report).toContain('Totals: Errors: 0; Warnings: 0;');
  });
});
