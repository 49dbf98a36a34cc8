import { join } from 'node:path';
import { Readable } from 'node:stream';
import { OpenFile, readTable, toVotableType } from '@almagest/formats';
import { describeWith } from '../harness/needs';
import { dataFile } from '../harness/outside-data';
import { python } from '../harness/python';
import {
  almagest,
  scratchFile,
  scratchFolder,
  tap,
  type Plain,
  type PlainTable,
} from '../harness/shared';

async function selectAll(table: string) {
  const text = String(await tap.bytes({ query: `select * from ${table}`, format: 'json' }));
  // JSON.parse would round long integers.
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|(?<![\d.])-?\d{16,}(?![\d.e])/g, (token) =>
    token.startsWith('"') || Number.isSafeInteger(Number(token)) ? token : `"${token}"`,
  );
  return JSON.parse(exact) as { metadata: Record<string, string>[]; data: Plain[][] };
}

/** astropy has NaN or an empty text for some nulls, and text for what it was told not to convert. */
function comparable(value: Plain, datatype: string): Plain {
  if (Array.isArray(value)) return value.flatMap((item) => comparable(item, datatype));
  const text = String(value).trim();
  if (value === null || text === '' || /^nan$/i.test(text)) return null;
  if (/^-?inf/i.test(text) && datatype !== 'char')
    return text.slice(0, text.startsWith('-') ? 4 : 3).toLowerCase();
  if (datatype === 'char' || datatype === 'unicodeChar' || datatype === 'long') return text;
  // Two shortest texts can stand for one float.
  if (datatype === 'float') return Math.fround(Number(text));
  return datatype === 'boolean' ? /^t/i.test(text) : Number(text);
}

async function expectLoadedAs(table: string, expected: PlainTable) {
  const { metadata, data } = await selectAll(table);
  const plain = (name: string) => name.toLowerCase().replace(/[^a-z]/g, '');
  const cells = (rows: Plain[][]) =>
    rows.map((row) =>
      JSON.stringify(expected.names.map((_, i) => comparable(row[i], metadata[i].datatype))),
    );
  expect(metadata.slice(0, expected.names.length).map(({ name }) => plain(name))).toEqual(
    expected.names.map(plain),
  );
  expect(data).toHaveLength(expected.rows.length);
  const loaded = cells(data).sort();
  expect(
    cells(expected.rows)
      .sort()
      .flatMap((row, i) => (row === loaded[i] ? [] : [row, loaded[i]]))
      .slice(0, 2),
  ).toEqual([]);
}

async function load(path: string, table: string, ...options: string[]) {
  const result = await almagest('ingest', path, '--table', table, ...options);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  return result.stdout;
}

describeWith('python', 'catalogues')("other people's catalogues", () => {
  const VOTABLE = { format: 'votable', use_names_over_ids: true };

  it.each([
    ['catalogues/OpenNGC_NGC.csv', 'ngc', 'read_as_text', { delimiter: ';' }],
    ['catalogues/exoplanet_PSCompPars.csv', 'planets', 'read_as_text', { comment: '#' }],
    ['catalogues/2mass-m31-2412rows.tbl', 'twomass', 'read_table', { format: 'ascii.ipac' }],
    ['catalogues/vizier_gaia_dr3_binary.vot', 'gaia_binary', 'read_table', VOTABLE],
    ['catalogues/vizier_gaia_dr3_binary2.vot', 'gaia_binary2', 'read_table', VOTABLE],
    ['catalogues/vizier_sdss12_tabledata.vot', 'sdss', 'read_table', VOTABLE],
    ['catalogues/gaia_esa.ecsv', 'gaia_ecsv', 'read_table', {}],
    ['catalogues/gaia_esa_binary2.vot', 'gaia_esa', 'read_table', VOTABLE],
    ['catalogues/fermi_3fhl_gll_psch_v13.fit.gz', 'fermi', 'read_table', { format: 'fits' }],
    ['koa/nirc2-columns.tsv', 'nirc2_columns', 'read_as_text', { format: 'ascii.tab' }],
    ['koa/nirc2-keywords.tsv', 'nirc2_keywords', 'read_as_text', { format: 'ascii.tab' }],
  ])('%s loads with every cell as astropy reads it', async (file, table, reader, options) => {
    await load(dataFile(file), `cat.${table}`);
    // astropy 5.2 misreads this BINARY2 file, whose rows are those of the BINARY one.
    await expectLoadedAs(
      `cat.${table}`,
      await python(`files.${reader}`, dataFile(file.replace('dr3_binary2', 'dr3_binary')), options),
    );
  });

  it('finds NGC0224 in a cone at M31, from sexagesimal positions', async () => {
    expect(
      await tap.column(
        'select name from cat.ngc where distance(ra_deg, dec_deg, 10.6847, 41.2688) < 0.01',
      ),
    ).toEqual(['NGC0224']);
    expect(await tap.column('select count(*) from cat.ngc where ra_deg is null')).toEqual([7]);
  });

  it.each([
    ['planets', 'pl_orbper', { unit: 'days', description: 'Orbital Period' }],
    ['twomass', 'j_m', { unit: 'mag' }],
    [
      'gaia_ecsv',
      'parallax',
      { unit: 'mas', ucd: expect.stringContaining('pos.parallax'), datatype: 'double' },
    ],
    [
      'sdss',
      'ra_icrs',
      {
        unit: 'deg',
        ucd: 'pos.eq.ra;meta.main',
        description: expect.stringContaining('Right Ascension'),
      },
    ],
    ['fermi', 'flux_band', { datatype: 'float', arraysize: '5' }],
  ])('keeps the metadata of %s.%s', async (table, column, expected) => {
    const { metadata } = JSON.parse(
      String(
        await tap.bytes({ query: `select top 0 ${column} from cat.${table}`, format: 'json' }),
      ),
    );
    expect(metadata).toMatchObject([expected]);
  });

  it('says how to choose among the tables of a file, and reads the chosen ones', async () => {
    const path = dataFile('catalogues/vizier_multi_table.xml');
    expect(await almagest('ingest', path, '--table', 'many')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/231 tables with rows: 1 "ReadMeObj", 2 .*--pick 2/),
    });
    const tables = await python<Record<string, PlainTable>>('files.votable_tables', path);
    await load(path, 'cat.picked', '--pick', 'I/34/greenw2a');
    await expectLoadedAs('cat.picked', tables[2]);

    const file = await OpenFile.open(path);
    expect(Object.keys(tables)).toHaveLength(231);
    for (const [pick, expected] of Object.entries(tables)) {
      const { fields, rows } = await readTable(file, { pick });
      const cells = (all: Plain[][]) =>
        all.map((row) =>
          row.map((value, i) => comparable(value, toVotableType(fields[i]).datatype)),
        );
      const read = (await Readable.from(rows()).toArray()).flat();
      expect([pick, cells(read)]).toEqual([pick, cells(expected.rows)]);
    }
    await file.close();
  }, 300_000);
});

describeWith('python')('FITS tables that astropy wrote', () => {
  it('load with unsigned, null and scaled values, and as ASCII tables', async () => {
    const path = join(scratchFolder(), 'tables.fits');
    await python('files.write_fits_tables', path);
    expect(await load(path, 'fits_binary')).toContain('2 "PLAIN". The first was read.');
    expect(await tap.rows('select * from fits_binary')).toEqual([
      [0, null, 0.5],
      [65535, 2, 1.5],
    ]);
    await load(path, 'fits_ascii', '--pick', 'plain');
    expect(await tap.rows('select * from fits_ascii')).toEqual([
      ['ab', 1.25],
      ['cd', -3.5],
    ]);
  });
});

it('loads a Parquet file with its VOParquet metadata', async () => {
  const parquet = await tap.bytes({
    query:
      'select top 500 koaid, date_obs, utdatetime, ra, dec, frameno from koa_nirc2 order by koaid',
    format: 'parquet',
  });
  await load(scratchFile('frames.parquet', parquet), 'from_parquet');
  expect(await selectAll('from_parquet order by koaid')).toEqual(
    await selectAll(
      '(select top 500 koaid, date_obs, utdatetime, ra, dec, frameno from koa_nirc2 order by koaid) t',
    ),
  );
});
