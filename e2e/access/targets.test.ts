import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { ZipFile } from 'yazl';
import { crossmatch } from '../../apps/portal/src/targets/crossmatch';
import { ownerConnection, planOf, publish, spatialIndexOf, translator } from '../harness/database';
import { shared, tap } from '../harness/shared';
import { post, type Form } from '../harness/tap-client';
import { newUser } from '../harness/users';

const owner = ownerConnection();

async function resolve(name: string, headers: Record<string, string> = {}) {
  const url = `${shared.url}/api/resolve?${new URLSearchParams({ name })}`;
  return (await fetch(url, { headers })).json();
}

async function send(path: string, list: string | Buffer, more: Form = {}) {
  const response = await post(`${shared.url}/api/targets${path}`, {
    ...more,
    list: Buffer.from(list),
  });
  return { status: response.status, ...JSON.parse(await response.text()) };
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
    const [[ra, dec]] = await tap.rows(`select ra, dec from hipparcos where hip = ${hip}`);
    expect(await resolve(name)).toEqual({ ra, dec, source: 'hipparcos' });
  });

  it('takes the brighter of two stars that share a name', async () => {
    const [[ra, dec]] = await tap.rows('select ra, dec from hipparcos where hip = 110991');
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
        await (await fetch(`${shared.url}/api/resolve?name=NGC 891&table=${table}`)).json(),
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

  it('passes over a position in whole arcminutes, unless its table is searched or the only one', async () => {
    const row = ['NGC 1068', 40.66963, -0.01328];
    await publish('named.exact', ['name text', 'ra double', 'dec double'], [row]);
    const inMessier = await fetch(`${shared.url}/api/resolve?name=NGC 1068&table=messier`);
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
    expect((await tap.rows(query)).flat()).toContain('sao');
  });

  it('finds a proprietary row for its program alone', async () => {
    const [member, other] = await Promise.all([newUser('NAMES'), newUser('OTHER')]);
    for (const name of ['UGC 7', 'SAO 900002']) {
      expect(await resolve(name, member.headers)).toMatchObject({ ra: 1.5, dec: 2.5 });
      for (const headers of [{}, other.headers])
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
    const member = await newUser('NAMES');
    expect((await resolve('Synthetic')).unknown).toMatch(/Did you mean "Synthetic Cluster"\?$/);
    expect((await resolve('Synthetic', member.headers)).unknown).toContain('"Synthetic Nebula" or');
  });

  it('are not looked up in reading a list, which so tells nothing of any table', async () => {
    expect((await send('', 'UGC 7\nNGC 891')).lines).toEqual([
      { line: 1, label: 'UGC 7', name: 'UGC 7' },
      { line: 2, label: 'NGC 891', name: 'NGC 891' },
    ]);
  });
});

/** A workbook whose cells are all text. */
function workbook(sheets: Record<string, string[][]>) {
  const zip = new ZipFile();
  const add = (path: string, xml: string) => zip.addBuffer(Buffer.from(xml), path);
  const names = Object.keys(sheets);
  const each = (write: (name: string) => string) => names.map(write).join('');
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  add(
    '_rels/.rels',
    `<Relationships><Relationship Id="w" Type="${type}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
  );
  add(
    'xl/workbook.xml',
    `<workbook xmlns:r="${type}"><sheets>${each((name) => `<sheet name="${name}" r:id="${name}"/>`)}</sheets></workbook>`,
  );
  add(
    'xl/_rels/workbook.xml.rels',
    `<Relationships>${each((name) => `<Relationship Id="${name}" Type="${type}/worksheet" Target="${name}.xml"/>`)}</Relationships>`,
  );
  const cell = (text: string) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  for (const name of names) {
    const rows = sheets[name].map((row) => `<row>${row.map(cell).join('')}</row>`);
    add(`xl/${name}.xml`, `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  }
  zip.end();
  return buffer(zip.outputStream);
}

describe('a list in a file', () => {
  it.each(['votable', 'votable/b2', 'fits', 'ecsv', 'ipac', 'tsv'])(
    'is read from %s, also gzipped',
    async (format) => {
      const query = "select vmag, dec, ra, name from messier where name = 'M45'";
      const [[, dec, ra]] = await tap.rows(query);
      const bytes = await tap.bytes({ query, format });
      for (const file of [bytes, gzipSync(bytes)])
        expect((await send('', file)).lines).toEqual([
          { line: 2, label: 'M45', position: [ra, dec] },
        ]);
    },
  );

  it('keeps the unit and the frame that a VOTable declares, when it becomes text', async () => {
    const { text } = await send(
      '/text',
      `<VOTABLE><RESOURCE><COOSYS ID="old" system="eq_FK4" equinox="B1950"/><TABLE>
      <FIELD name="x" ucd="pos.eq.ra" unit="h" ref="old" datatype="double"/>
      <FIELD name="y" ucd="pos.eq.dec" unit="deg" ref="old" datatype="double"/>
      <FIELD name="who" ucd="meta.id;meta.main" datatype="char" arraysize="*"/>
      <DATA><TABLEDATA><TR><TD>15.8666667</TD><TD>27.6</TD><TD>007</TD></TR></TABLEDATA></DATA>
      </TABLE></RESOURCE></VOTABLE>`,
    );
    // From astropy: SkyCoord(238, 27.6, unit='deg', frame='fk4').icrs
    expect((await send('', text)).lines).toMatchObject([
      { label: '007', position: [expect.closeTo(238.51735, 4), expect.closeTo(27.453569, 4)] },
    ]);
  });

  it('keeps every row of a ragged sheet, and offers the other sheets', async () => {
    const file = await workbook({
      Targets: [['Sirius'], ['007', '56.871', '24.105']],
      More: [['Vega']],
    });
    const first = await send('/text', file);
    expect(first).toMatchObject({ hasOthers: true, notes: [expect.stringContaining('"More"')] });
    expect((await send('', first.text)).lines).toEqual([
      { line: 1, label: 'Sirius', name: 'Sirius' },
      { line: 2, label: '007', position: [56.871, 24.105] },
    ]);
    expect(await send('/text', file, { pick: 'More' })).toMatchObject({ text: 'Vega' });
  });

  it.each([
    ['too many lines', 'M31\n'.repeat(100_001), {}, 413, 'limit of 100000 lines'],
    ['a document', '%PDF-1.7\n', {}, 400, 'It is a PDF document'],
    ['an unknown unit', 'M31', { unit: 'mas' }, 400, 'UNIT must be'],
  ])('is refused with the cause for %s', async (_, list, more, status, cause) => {
    expect(await send('', list, more)).toEqual({ status, error: expect.stringContaining(cause) });
  });
});

it('finds the nearest match through the spatial index, in both of its passes', async () => {
  const from = crossmatch({
    table: 'hipparcos',
    separation: 'DISTANCE(t.ra, t.dec, u.ra, u.dec)',
    radius: 0.1,
    where: 'WHERE t.vmag > 5',
    isNearestOnly: true,
  }).replaceAll('TAP_UPLOAD.targets', '(SELECT name AS n, ra, dec FROM messier)');
  const plan = await planOf(owner, (await translator())(`SELECT t.hip ${from}`));
  expect(plan.match(new RegExp(spatialIndexOf('hipparcos'), 'g'))).toHaveLength(2);
  expect(plan).not.toContain('Seq Scan on hipparcos');
});
