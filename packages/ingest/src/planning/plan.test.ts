import type { Field, Row } from '@almagest/formats';
import type { Descriptor } from '../descriptor/descriptor';
import { readDescriptor } from '../descriptor/read-descriptor';
import { writeDescriptor } from '../descriptor/write-descriptor';
import { planTable } from './plan';
import { toDescriptor } from './to-descriptor';

/** Plans a table whose columns are written `name type ucd`. */
async function plan(columns: string[], values: Row[] = [], descriptor?: Descriptor) {
  const fields = columns.map((column) => {
    const [name, type, ucd] = column.split(' ');
    return { name, type, ucd } as Field;
  });
  async function* rows() {
    yield values;
  }
  const planned = await planTable({ schema: 'archive', name: 't' }, { fields, rows }, descriptor);
  const loaded: Row[] = [];
  for await (const batch of planned.rows()) loaded.push(...batch);
  return { ...planned.plan, rows: loaded };
}

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `c${index} int`);

it('gives columns distinct names that need no quotes', async () => {
  const { columns } = await plan(['B-Mag float', 'b.mag float', '% int']);
  const [first, second, third] = columns.map(({ name }) => name);
  expect([first, third]).toEqual(['b_mag', 'col3']);
  expect(second).toMatch(/^b_mag\w+$/);
});

describe('the key', () => {
  it.each([
    [
      'is a column named like one',
      [
        ['a', '1'],
        ['a', '2'],
      ],
      ['source_id'],
    ],
    [
      'is the next candidate if values repeat',
      [
        ['a', '1'],
        ['b', '1'],
      ],
      ['name'],
    ],
    [
      'is absent if each candidate has a null or a repeat',
      [
        ['a', null],
        ['a', '1'],
      ],
      [],
    ],
  ])('%s', async (_, rows, key) => {
    expect(await plan(['name text', 'source_id long'], rows)).toMatchObject({
      layout: { key },
      keyIsGuess: true,
    });
  });

  it('is no guess when the descriptor states it', async () => {
    expect(await plan(['id int', 'x int'], [['1', '2']], { key: ['x'] })).toMatchObject({
      layout: { key: ['x'] },
      keyIsGuess: false,
    });
  });
});

describe('the position', () => {
  it('is found by UCDs before names', async () => {
    const { layout } = await plan([
      'ra double',
      'dec double',
      'x double pos.eq.ra',
      'y double pos.eq.dec',
    ]);
    expect(layout.position).toEqual(['x', 'y']);
  });

  it('is in degrees, and the only pair that is marked as main', async () => {
    const given = [
      'a double pos.eq.ra;meta.main',
      'b double pos.eq.dec;meta.main',
      'x double',
      'y double',
    ];
    const { columns } = await plan(given, [], { position: ['x', 'y'] });
    expect(columns.map(({ ucd, unit }) => [ucd, unit])).toEqual([
      ['pos.eq.ra', undefined],
      ['pos.eq.dec', undefined],
      ['pos.eq.ra;meta.main', 'deg'],
      ['pos.eq.dec;meta.main', 'deg'],
    ]);
  });

  it('gets columns in degrees beside sexagesimal text', async () => {
    const { layout, rows } = await plan(['RA text', 'Dec text'], [['01:30:00', '-00:30:00']]);
    expect(layout).toMatchObject({
      position: ['ra_deg', 'dec_deg'],
      positionSource: { longitude: ['ra'], latitude: ['dec'] },
    });
    expect(rows).toEqual([['01:30:00', '-00:30:00', '22.5', '-0.5']]);
  });

  it('can be declined', async () => {
    expect(
      (await plan(['ra double', 'dec double'], [], { position: [] })).layout.position,
    ).toBeUndefined();
  });
});

it('indexes times, references and names, and the key only once', async () => {
  const { layout } = await plan([
    'koaid text',
    'progid text',
    'date_obs date',
    'targname text',
    'airmass float',
  ]);
  expect(layout).toMatchObject({
    key: ['koaid'],
    btree: ['date_obs', 'progid'],
    trigram: ['koaid', 'targname'],
  });
});

it('shows all of 24 columns first, and of more, 12 with the indexed ones', async () => {
  const principal = async (columns: string[]) =>
    (await plan(columns)).columns.filter((column) => column.principal).map(({ name }) => name);
  expect(await principal(numbered(24))).toHaveLength(24);
  const measured = await principal(['e_ra double', ...numbered(23), 'gmag double']);
  expect([measured.includes('e_ra'), measured.includes('gmag')]).toEqual([false, true]);
  const wide = await principal([...numbered(23), 'ra double', 'dec double']);
  expect(wide.join(' ')).toBe('c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 ra dec');
});

it("shows a frame's time, and not the layout of its bytes, whatever is indexed", async () => {
  const { columns } = await plan(
    ['simple boolean', 'bitpix int', 'naxis1 int', ...numbered(23), 'utdatetime timestamp'],
    undefined,
    { indexes: { btree: ['c22'] } },
  );
  const shown = columns.filter((column) => column.principal).map(({ name }) => name);
  expect(shown.join(' ')).toBe('c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c22 utdatetime');
});

it('also shows one column for each fact that people first ask of an object', async () => {
  const facts = ['pl_orbper', 'pl_orbpererr1', 'pl_rade', 'pl_radj', 'Redshift', 'x7'];
  const { columns } = await plan([
    ...numbered(23),
    ...facts.map((name) => `${name} double${name === 'x7' ? ' pos.parallax' : ''}`),
  ]);
  const shown = columns.filter((column) => column.principal).map(({ name }) => name);
  expect(shown.slice(11)).toEqual(['c11', 'pl_orbper', 'pl_rade', 'redshift', 'x7']);
});

it("lets the descriptor change a column's type and metadata, and remove what the file says", async () => {
  const columns = new Map([['v', { type: 'double' as const, unit: 'mag', ucd: '' }]]);
  const [column] = (await plan(['V int phot.mag'], [['3']], { columns })).columns;
  expect(column).toMatchObject({ type: 'double', unit: 'mag', ucd: undefined });
});

it.each<[Descriptor, string]>([
  [{ key: ['nothing'] }, 'names the column "nothing", which the table does not have'],
  [{ columns: new Map([['nothing', {}]]) }, 'names the column "nothing"'],
  [{ position: ['day', 'v'] }, 'The date column "day" cannot be used for a position'],
  [{ indexes: { trigram: ['v'] } }, 'The float column "v" cannot be used for a trigram index'],
])('refuses the descriptor %j', async (descriptor, message) => {
  await expect(plan(['day date', 'v float'], [], descriptor)).rejects.toThrow(message);
});

it('makes the same plan again from the descriptor that a dry run prints', async () => {
  const columns = ['Name text', 'RA text', 'Dec text', 'day date', 'months int'];
  const rows = [['M 1', '05:34:30', '+22:01:00', '2020-01-02', '18']];
  const first = await plan(columns, rows, {
    description: 'Objects',
    embargo: { date: 'day', months: 'months' },
  });
  const printed = writeDescriptor(toDescriptor(first));
  expect(await plan(columns, rows, readDescriptor(printed, 'd.yaml'))).toEqual({
    ...first,
    keyIsGuess: false,
  });
});
