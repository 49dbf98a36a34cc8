import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { ZipFile } from 'yazl';
import { crossmatch } from '../../apps/portal/src/targets/crossmatch';
import { ownerConnection, planOf, spatialIndexOf, translator } from '../harness/database';
import { shared, tap } from '../harness/shared';
import { post, type Form } from '../harness/tap-client';

const owner = ownerConnection();

async function send(path: string, list: string | Buffer, more: Form = {}) {
  const response = await post(`${shared.url}/api/targets${path}`, {
    ...more,
    list: Buffer.from(list),
  });
  return { status: response.status, ...JSON.parse(await response.text()) };
}

it('looks up no name in reading a list, which so tells nothing of any table', async () => {
  expect((await send('', 'UGC 7\nNGC 891')).lines).toEqual([
    { line: 1, label: 'UGC 7', name: 'UGC 7' },
    { line: 2, label: 'NGC 891', name: 'NGC 891' },
  ]);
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
