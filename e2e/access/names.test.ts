// A name is looked up in every table. So these have an archive of their own, without the
// catalogues that other suites load.
import { ownerConnection } from '../harness/database';
import { until } from '../harness/processes';
import { relayedArchives, type Headers, type RelayedArchive } from './relayed-archive';

const open = relayedArchives(ownerConnection());
let archive: RelayedArchive;
let member: Headers;

beforeAll(async () => {
  archive = await open();
  await archive.command(['sample', '--rows', '500']);
  member = await archive.addMember('member', 'NAMES');
});

/** Its columns are written `name type`. */
async function publish(table: string, typed: string[], rows: unknown[][], descriptor = {}) {
  const columns = Object.fromEntries(
    typed.map((column) => column.split(' ')).map(([name, type]) => [name, { type }]),
  );
  const csv = [Object.keys(columns), ...rows].map((row) => JSON.stringify(row).slice(1, -1));
  await archive.ingest(table, csv.join('\n'), JSON.stringify({ columns, ...descriptor }));
  await until(async () => (await archive.tap.sync({ query: `select top 0 * from ${table}` })).ok);
}

async function resolve(name: string, headers: Headers = {}) {
  const url = `${archive.url}/api/resolve?${new URLSearchParams({ name })}`;
  return (await fetch(url, { headers })).json();
}

describe('names', () => {
  beforeAll(() =>
    publish(
      'named.synthetic',
      [
        'name text',
        'sao int',
        'ra double',
        'dec double',
        'seen date',
        'months int',
        'program text',
      ],
      [
        ['NGC0891', 900_001, 35.639, 42.349, '2000-01-01', 0, 'NAMES'],
        ['UGC 00007', 900_002, 1.5, 2.5, '2999-01-01', 12, 'NAMES'],
        ['Synthetic Nebula', 900_003, 3, 4, '2999-01-01', 12, 'NAMES'],
        ['Synthetic Cluster', 900_004, 5, 6, '2000-01-01', 0, 'NAMES'],
      ],
      { embargo: { date: 'seen', months: 'months', program: 'program' } },
    ),
  );

  it.each(['NGC 891', 'ngc00891', 'SAO 900001'])('finds %s, however it is padded', async (name) => {
    expect(await resolve(name)).toEqual({ ra: 35.639, dec: 42.349, source: 'named.synthetic' });
  });

  it.each([
    ['α Lyr', 91262],
    ['* alf Lyr', 91262],
    ['Alpha Canis Majoris', 32349],
    ['tau Ceti', 8102],
    ['51 Pegasi', 113357],
    ['α² Lib', 72622],
  ])('finds %s by its constellation', async (name, hip) => {
    const [[ra, dec]] = await archive.tap.rows(`select ra, dec from hipparcos where hip = ${hip}`);
    expect(await resolve(name)).toEqual({ ra, dec, source: 'hipparcos' });
  });

  it('takes the brighter of two stars that share a name', async () => {
    const [[ra, dec]] = await archive.tap.rows('select ra, dec from hipparcos where hip = 110991');
    expect(await resolve('delta Cep')).toMatchObject({ ra, dec, elsewhere: { rows: 1 } });
  });

  it('asks the searched table first, and finds a name among the others that a row lists', async () => {
    await publish(
      'named.others',
      ['name text', 'common_names text', 'ra double', 'dec double'],
      [
        ['NGC 891', 'Silver Sliver Galaxy, Caldwell 023', 35.5, 42.25],
        ['Second', 'Sliver', 1, 2],
      ],
    );
    for (const [table, ra] of [
      ['named.others', 35.5],
      ['named.synthetic', 35.639],
    ])
      expect(
        await (await fetch(`${archive.url}/api/resolve?name=NGC 891&table=${table}`)).json(),
      ).toMatchObject({ ra });
    for (const name of ['silver sliver galaxy', 'C 23'])
      expect(await resolve(name)).toMatchObject({ ra: 35.5 });
    expect(await resolve('Sliver')).toMatchObject({ ra: 1 });
    expect(await resolve('Silver')).toHaveProperty('unknown');
  });

  it('places a name where most of its rows are, and says that others lie elsewhere', async () => {
    const rows = [
      [244, 16],
      [244, 22.006],
      [244, 22],
      [244.0001, 22],
    ].map((place) => ['SN synthetic', ...place]);
    await publish('named.frames', ['name text', 'ra double', 'dec double'], rows);
    expect(await resolve('SN synthetic')).toMatchObject({
      dec: 22,
      elsewhere: { rows: 2, degrees: expect.closeTo(6, 3) },
    });
  });

  it("marks a frame's position as a pointing, and prefers any catalogue's", async () => {
    const place = ['name text', 'ra double', 'dec double'];
    const time = '2020-01-02T03:04:05';
    await publish(
      'named.night',
      [...place, 'taken timestamp', 'exptime double'],
      [['Logged', 7.01, 8.01, time, 30]],
    );
    await publish('named.novae', [...place, 'found timestamp'], [['Synth Nova', 9.01, 8.01, time]]);
    await publish(
      'named.filed',
      [...place, 'path text'],
      [
        ['Filed', 11.01, 8.01, 'a.fits'],
        ['Vega', 279.2, 38.81, 'b.fits'],
      ],
      { files: { column: 'path', url: 'https://archive.example/{path}' } },
    );
    expect(await resolve('HR 8799')).toMatchObject({ source: 'koa_nirc2', isPointing: true });
    expect(await resolve('Logged')).toMatchObject({ source: 'named.night', isPointing: true });
    expect(await resolve('Filed')).toMatchObject({ source: 'named.filed', isPointing: true });
    expect(await resolve('Synth Nova')).toEqual({ ra: 9.01, dec: 8.01, source: 'named.novae' });
    const vega = await fetch(`${archive.url}/api/resolve?name=Vega&table=named.filed`);
    expect(await vega.json()).toMatchObject({ source: 'hipparcos' });
  });

  it('passes over a position in whole arcminutes, unless its table is searched or the only one', async () => {
    const row = ['NGC 1068', 40.66963, -0.01328];
    await publish('named.exact', ['name text', 'ra double', 'dec double'], [row]);
    const inMessier = await fetch(`${archive.url}/api/resolve?name=NGC 1068&table=messier`);
    expect(await inMessier.json()).toMatchObject({ source: 'messier', isRounded: true });
    expect(await resolve('NGC 1068')).toEqual({ ra: row[1], dec: row[2], source: 'named.exact' });
    expect(await resolve('M 82')).toMatchObject({ source: 'messier', isRounded: true });
    expect(await resolve('M 77')).toMatchObject({ source: 'messier', isRounded: true });
  });

  it('does not take a companion star for the planet with its letter', async () => {
    await publish(
      'named.planets',
      ['name text', 'ra double', 'dec double'],
      [['Synth b', 1.1, 2.2]],
    );
    expect(await resolve('SYNTH b')).toMatchObject({ ra: 1.1 });
    for (const name of ['Synth B', 'SYNTH B'])
      expect((await resolve(name)).unknown).toMatch(/Did you mean "synth b"\?/i);
  });

  it("does not take a planet for its star's companion, and suggests the planets of both", async () => {
    await publish(
      'named.hosts',
      ['pl_name text', 'hostname text', 'ra double', 'dec double'],
      [
        ['S2-94 A b', 'S2-94 A', 3.1, 4.2],
        ['S2-94 B b', 'S2-94 B', 3.2, 4.2],
      ],
    );
    for (const name of ['S2-94b', 'S2-94 b'])
      expect((await resolve(name)).unknown).toMatch(/mean "S2-94 A b" or "S2-94 B b"\?/);
    expect((await resolve('S2-94')).unknown).toMatch(/mean "S2-94 A" or "S2-94 B"\?/);
    for (const name of ['S2-94B', 'S2-94Bb', 'S2-94 Bb'])
      expect(await resolve(name)).toMatchObject({ ra: 3.2 });
  });

  it('finds a radio name with or without its B, and says how to use the digits of another', async () => {
    await publish(
      'named.radio',
      ['name text', 'ra double', 'dec double'],
      [
        ['SYN 1830-211', 5.1, 6.2],
        ['SYN B0218+357', 7.1, 8.2],
      ],
    );
    expect(await resolve('SYN B1830-211')).toMatchObject({ ra: 5.1 });
    expect(await resolve('syn 0218+357')).toMatchObject({ ra: 7.1 });
    expect((await resolve('Q0957+561')).unknown).toContain('write B0957+561 or J0957+561');
  });

  it('indexes a column of catalogue numbers, so that a large table can be asked', async () => {
    const query = `select column_name from tap_schema.columns
      where table_name = 'named.synthetic' and indexed = 1`;
    expect((await archive.tap.rows(query)).flat()).toContain('sao');
  });

  it('finds a proprietary row for its program alone', async () => {
    const other = await archive.addMember('other', 'OTHER');
    for (const name of ['UGC 7', 'SAO 900002']) {
      expect(await resolve(name, member)).toMatchObject({ ra: 1.5, dec: 2.5 });
      for (const headers of [{}, other])
        expect(await resolve(name, headers)).toEqual({
          unknown: expect.stringContaining('was not found'),
        });
    }
  });

  it.each([
    ['Sirius B', 'Sirius'],
    ['M31 (NGC 224)', 'M31'],
    ['N224', 'NGC 224'],
    ['Arcturus K1.5III', 'Arcturus'],
  ])('suggests for %s the name %s', async (name, known) => {
    expect((await resolve(name)).unknown).toContain(`Did you mean "${known}"?`);
  });

  it('suggests a fuller name, but only of a row that the caller may see', async () => {
    expect((await resolve('Synthetic')).unknown).toMatch(/Did you mean "Synthetic Cluster"\?$/);
    expect((await resolve('Synthetic', member)).unknown).toContain('"Synthetic Nebula" or');
  });
});
