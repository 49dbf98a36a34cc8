import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { itWith } from '../harness/needs';
import { ALMAGEST, run, until } from '../harness/processes';
import { CURRENT_PYTHON } from '../harness/programs';
import { describeWithEachPython } from '../harness/python';
import { scratchFile } from '../harness/shared';
import { stilts } from '../harness/stilts';
import type { TapClient } from '../harness/tap-client';
import { Client } from 'pg';

const owner = ownerConnection();
const processes = extraProcesses();

const BRIGHTEST = [['Sirius'], ['Canopus']];
const JOINED = [
  ['b', 'M1'],
  ['é', 'M31'],
];
const UNKNOWN_COLUMN = expect.stringContaining('Unknown column "filehnd"');

describe('real clients, on the sample alone', () => {
  let tap: TapClient;
  let databaseUrl: string;
  beforeAll(async () => {
    const env = await newInstallation(owner);
    await run('node', [ALMAGEST, 'sample', '--rows', '2000'], { env });
    [tap] = await Promise.all([processes.api(env), processes.worker(env)]);
    databaseUrl = env.DATABASE_URL;
  });

  async function indexScans() {
    const statistics = new Client({ connectionString: databaseUrl });
    await statistics.connect();
    const { rows } = await statistics
      .query(
        "SELECT idx_scan FROM pg_stat_user_indexes WHERE indexrelname LIKE 'hipparcos%spoint_idx'",
      )
      .finally(() => statistics.end());
    return Number(rows[0].idx_scan);
  }

  itWith('stilts')('taplint finds no error and no warning', async () => {
    const report = await stilts('taplint', `tapurl=${tap.url}`, 'report=EWSFI');
    // The sample has no observing plans, so that one stage does not apply.
    expect(report.match(/^[EWF]-.*/gm)).toEqual(['F-LOC-NOTP-1 No table with name ivoa.obsplan']);
    expect(report).toContain('Checking against ObsCore DM 1.1');
    expect(report).toContain('Totals: Errors: 0; Warnings: 0;');
    expect(report.match(/(?<=^Section )\w+/gm)).toEqual(
      expect.arrayContaining(
        'TMV TME TMS TMC CPV CAP AVV QGE QPO QAS UWS MDQ UPL EXA OBS'.split(' '),
      ),
    );
  });

  itWith('stilts').each(['true', 'false'])(
    'stilts tapquery uploads and queries with sync=%s',
    async (sync) => {
      const upload = [
        `upload1=${scratchFile('targets.csv', 'id,label,n\nM31,a,1\nM1,b,2\n')}`,
        'ufmt1=csv',
        'upname1=t',
        'nupload=1',
      ];
      const adql = 'adql=select label, kind from tap_upload.t join messier on name = id order by 1';
      const printed = await stilts(
        'tapquery',
        `tapurl=${tap.url}`,
        adql,
        ...upload,
        `sync=${sync}`,
        ...(sync === 'true' ? [] : ['poll=100', 'progress=false']),
        'ofmt=csv',
      );
      expect(printed).toBe('label,kind\na,spiral galaxy\nb,supernova remnant\n');
    },
  );

  describeWithEachPython()('in Python', (python, interpreter) => {
    it('TapPlus queries, uploads, lists tables, shows errors and removes jobs', async () => {
      const found = await python<{ removed: string[] }>(
        'clients.with_tapplus',
        tap.url.replace('/tap', '/TAP/'),
      );
      expect(found).toMatchObject({
        sync: BRIGHTEST,
        async: BRIGHTEST,
        loaded: BRIGHTEST,
        started: BRIGHTEST,
        syncUpload: JOINED,
        asyncUpload: JOINED,
        csvUpload: 'label,name\nb,M1\né,M31\n',
        tables: { koa_nirc2: 312, messier: 9, 'TAP_SCHEMA.keys': 5 },
        names: expect.arrayContaining(['hipparcos']),
        table: expect.arrayContaining([['major_axis', 'arcmin']]),
        syncError: UNKNOWN_COLUMN,
        asyncError: UNKNOWN_COLUMN,
      });
      for (const id of found.removed)
        expect((await fetch(`${tap.url}/async/${id}`)).status).toBe(404);
    });

    it('TapPlus gets FITS in the form that its version expects', async () => {
      const isCurrent = interpreter === CURRENT_PYTHON;
      // A gzip file begins with the bytes 1f 8b, and a FITS file with SI.
      expect(await python('clients.saved_as', tap.url, 'fits')).toEqual({
        start: isCurrent ? '1f8b' : '5349',
        rows: BRIGHTEST,
      });
      if (isCurrent)
        expect(await python('clients.read_as', tap.url, ['fits', 'votable_gzip'])).toEqual(
          Array(4).fill(BRIGHTEST),
        );
    });

    it('pyvo queries, steers a job, uploads, lists tables, runs the examples and shows errors', async () => {
      const found = await python<{ examples: number[] }>('clients.with_pyvo', tap.url);
      expect(found).toMatchObject({
        sync: BRIGHTEST,
        async: BRIGHTEST,
        submitted: BRIGHTEST,
        phases: ['PENDING', 'COMPLETED'],
        duration: expect.closeTo(600),
        listed: true,
        syncUpload: JOINED,
        asyncUpload: JOINED,
        tables: expect.arrayContaining(['koa_nirc2', 'TAP_SCHEMA.columns']),
        table: expect.arrayContaining([['major_axis', 'arcmin']]),
        limits: [10_000_000, 1_000_000_000],
        binary: [['HD 48915']],
        large: 30_000,
        syncError: UNKNOWN_COLUMN,
        asyncError: UNKNOWN_COLUMN,
      });
      expect(found.examples).toHaveLength(8);
      expect(found.examples).not.toContain(0);
    });

    it("crossmatches 10,000 uploaded positions as astropy does, through the table's index", async () => {
      const query = `select n, hip from tap_upload.targets as t join hipparcos as h
      on 1 = contains(point('icrs', t.ra, t.dec), circle('icrs', h.ra, h.dec, 100 / 3600.))`;
      const scansBefore = await indexScans();
      const { found, expected } = await python<Record<string, number[][]>>(
        'clients.crossmatch',
        tap.url,
        query,
        100,
      );
      expect(expected.length).toBeGreaterThan(4000);
      expect(found).toEqual(expected);
      await until(async () => (await indexScans()) >= scansBefore + 10_000);
    });
  });
});
