import { readSample as read } from '../test/read-sample';

describe('a file as people save it', () => {
  const CLEAN = 'name,ra,seen\nCafé,1234.5,2014-09-23\nM1,,2015-01-02\n';
  const dates = (first: string, second: string) =>
    CLEAN.replace('2014-09-23', first).replace('2015-01-02', second);

  it.each([
    ['nothing amiss', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16 the other way round, without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replace('1234.5', '1.234,5')],
    ['commas for thousands', CLEAN.replace('1234.5', '"1,234.5"')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['blank rows', CLEAN.replaceAll('\n', '\n\n,,\n')],
    ['a title and comments', `Targets, spring\n# made today\n\n${CLEAN}`],
    ["a spreadsheet's padding", `Targets,,,,\n${CLEAN.replaceAll('\n', ',,\n')}`],
    ['spaces around values', CLEAN.replaceAll(',', ' , ')],
    ['a header as a comment', `# ${CLEAN}`],
    ['a word for null', CLEAN.replace(',,', ',N/A,')],
    ['days first', dates('23/09/2014', '02/01/2015')],
    ['months first', dates('9/23/2014', '1/2/2015')],
    ['dots in dates', dates('23.09.2014', '2.1.2015')],
    ['names of months', dates('23-Sep-2014', '"January 2, 2015"')],
  ])('reads like a clean one with %s', async (_, content) => {
    expect(await read(content)).toMatchObject({
      columns: ['name text', 'ra double', 'seen date'],
      cells: [
        ['Café', '1234.5', '2014-09-23'],
        ['M1', null, '2015-01-02'],
      ],
    });
  });
});

describe('what is truly ambiguous', () => {
  it.each([
    [
      'a,b\n1,03/04/2020\n',
      'Line 2, column "b": "03/04/2020" can be',
      'dateOrder',
      { dateOrder: 'mdy' },
      '2020-03-04',
    ],
    [
      'a\tb\n1\t1,234\n',
      'Line 2, column "b": "1,234" can have',
      'decimal',
      { decimal: 'comma' },
      '1.234',
    ],
    [
      Buffer.from('a,b\n1,\xc2\xe5\xe3\xe0\n', 'latin1'),
      'Line 2 is not UTF-8',
      'encoding',
      { encoding: 'windows-1251' },
      'Вега',
    ],
  ] as const)(
    '%#: is refused, and read with its option',
    async (content, message, option, options, value) => {
      await expect(read(content)).rejects.toMatchObject({
        message: expect.stringContaining(message),
        option,
      });
      expect((await read(content, options)).cells).toEqual([['1', value]]);
    },
  );

  it('includes UTF-8 with a stray byte', async () => {
    await expect(
      read(Buffer.concat([Buffer.from('a,b\n1,\xe9\n', 'latin1'), Buffer.from('2,é\n')])),
    ).rejects.toThrow('Line 2 is not UTF-8');
  });
});

it.each([
  [['1', '-2'], 'int'],
  [['1', '3000000000'], 'long'],
  [['1', '1.5D+03', '-inf'], 'double'],
  [['007', '8'], 'text'],
  [['007', '1E5'], 'text'],
  [['7', '1E5'], 'double'],
  [['007.50', '1E5'], 'double'],
  [['007.50', '045', '12.5'], 'double'],
  [['045', '12.5', '1E5'], 'double'],
  [['045', '1e-3'], 'double'],
  [['045', '1E+05'], 'double'],
  [['9007199254740993', '0.5'], 'text'],
  [['1', '99999999999999999999'], 'text'],
  [['TRUE', 'false'], 'boolean'],
  [['2020-01-02', '2020-01-02 3:04 pm'], 'timestamp'],
  [['2020-01-02', '2020-02-30'], 'text'],
  [['2020-01-31', '2020-04-31'], 'text'],
  [['2020-01-02T00:00:00.123456789'], 'text'],
  [['NA', 'None'], 'text'],
])('a column of %j is %s', async (values, type) => {
  expect((await read(`n,x\n${values.map((value) => `1,${value}\n`).join('')}`)).columns[1]).toBe(
    `x ${type}`,
  );
});

it('keeps the labels 1.1 and 1.10 apart, but not such measurements', async () => {
  const { columns } = await read(
    'ID,Image,z,X_IMAGE,star_id\n1.1,1.1,1.1,1.1,7.0\n1.10,1.10,1.10,1.10,12.0\n',
  );
  expect(columns).toEqual([
    'ID text',
    'Image text',
    'z double',
    'X_IMAGE double',
    'star_id double',
  ]);
});

it.each([
  ['2020-02-29 03:04:10.500', '2020-02-29T03:04:10.5'],
  ['2020-01-31 03:04:10.00', '2020-01-31T03:04:10'],
  ['2020-01-31T03:04:10Z', '2020-01-31T03:04:10'],
  ['2020-01-31T03:04:10.050Z', '2020-01-31T03:04:10.05'],
  ['2020-01-01 00:30+01:00', '2019-12-31T23:30:00'],
])('reads the time %s as %s', async (written, time) => {
  expect((await read(`n,t\n1,${written}\n`)).cells).toEqual([['1', time]]);
});

it('believes the opening mark of ECSV, although its next line looks like the bars of IPAC', async () => {
  const header = "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: '|v|', datatype: int32}\n";
  expect(await read(`${header}|v|\n7\n`)).toMatchObject({ columns: ['|v| int'], cells: [['7']] });
});

it('reads an IPAC row that has slipped by one character', async () => {
  const table = ['| hdu | file |', '| int | char |', '     0 a.fits', '      1 b.fits'].join('\n');
  expect((await read(table)).cells).toEqual([
    ['0', 'a.fits'],
    ['1', 'b.fits'],
  ]);
});

it('leaves out a header that is repeated, as in files that were joined', async () => {
  expect(await read('id,x\n1,2.5\nid,x\n2,3.5\n')).toMatchObject({
    columns: ['id int', 'x double'],
    cells: [
      ['1', '2.5'],
      ['2', '3.5'],
    ],
    notes: ['Line 3 repeats the header. Such lines were left out.'],
  });
});

it('says which odd value made a column text', async () => {
  const { columns, notes } = await read(`n,x\n${'1,2\n'.repeat(50)}1,#DIV/0!\n`);
  expect([columns[1], notes]).toEqual([
    'x text',
    ['Line 52, column "x": "#DIV/0!" makes it a column of text.'],
  ]);
});

it('says what it took for a title', async () => {
  expect((await read('Targets\n# today\na,b\n1,2\n')).notes).toEqual([
    'The header was taken from line 3, and "Targets" above it for a title.',
  ]);
});

it('finds a commented header above rows without plain numbers', async () => {
  expect((await read('#name,ra\nM1,05:34:31.9\n')).columns).toEqual(['name text', 'ra text']);
});

it('keeps a row of data above a line of dashes', async () => {
  expect((await read('a,b\nx,2\n---,---\n')).cells[0]).toEqual(['x', '2']);
});

it('keeps a list of numbers as text in a file with decimal points', async () => {
  expect((await read('mag;size;ids\n1.5;2.25;4414,4415\n')).cells).toEqual([
    ['1.5', '2.25', '4414,4415'],
  ]);
});

it.each([
  ["VizieR's rows", 'ra\tn\ndeg\t \n---\t--\n1.5\t2\n'],
  ['brackets', 'ra,n\n[deg],\n1.5,2\n'],
  ["the Exoplanet Archive's comments", '# COLUMN ra:    Right ascension [deg]\nra,n\n1.5,2\n'],
])('takes units from %s', async (_, content) => {
  expect(await read(content)).toMatchObject({
    fields: [{ unit: 'deg' }, {}],
    cells: [['1.5', '2']],
  });
});

it.each([
  ['a,b\n1,2\n"3,4\n', 'a quote is not closed'],
  ['|a  |b  |\n|int|int|\n  1   x\n', 'Line 3, column "b": "x" is not of the declared type'],
  ['|a  |b  |\n 1234567\n', 'Line 2: a value runs across the bar'],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
