import type { Field, Row } from '@almagest/formats';
import { columnsNamed } from '../columns/look-up';
import { readDescriptor } from '../descriptor/read-descriptor';
import { writeDescriptor } from '../descriptor/write-descriptor';
import { fitRows } from './fit-rows';
import { notesOfPlan, planTable, type PlannedTable } from './plan';
import { toDescriptor } from './to-descriptor';

// All tables here are synthetic. Converted positions are astropy's.

/** A text is a name and perhaps a type, which is otherwise double. */
type Column = string | (Partial<Field> & { name: string });

function tableOf(columns: Column[], ...batches: string[][]) {
  const fields = columns.map((column) => {
    const [name, type = 'double'] = typeof column === 'string' ? column.split(' ') : [];
    return (typeof column === 'string' ? { name, type } : { type, ...column }) as Field;
  });
  async function* rows() {
    for (const lines of batches)
      yield lines.map((line) => line.split(',').map((cell) => cell || null));
  }
  return { fields, rows };
}

async function outcomeOf(planned: PlannedTable) {
  const { plan } = planned;
  const rows: Row[] = [];
  for await (const batch of planned.rows()) for (const row of batch) rows.push(row);
  const at = columnsNamed(plan, plan.layout.position ?? []).map((column) =>
    plan.columns.indexOf(column),
  );
  const places = rows.map((row) => at.map((index) => row[index] && Number(row[index])));
  return { plan, rows, places, notes: notesOfPlan(planned).join('\n') };
}

async function load(columns: Column[], lines: string[], yaml = '', keepNames = false) {
  const descriptor = readDescriptor(yaml, 'd.yaml');
  return outcomeOf(
    await planTable({ schema: 'archive', name: 't' }, tableOf(columns, lines), descriptor, {
      keepNames,
    }),
  );
}

const near = (ra: number, dec: number) => [expect.closeTo(ra, 4), expect.closeTo(dec, 4)];
const FROM_B1950 = near(150.6904, 19.7581);
const pair = (facts: Partial<Field>, names = ['ra', 'dec']) =>
  names.map((name) => ({ name, ...facts }));
const FK4 = { coordinateSystem: { system: 'eq_FK4', equinox: 'B1950' } };
const PARTS = ['RAh int', 'RAm int', 'RAs', 'DE- text', 'DEd int', 'DEm int', 'DEs'];

describe('the position', () => {
  it.each<[string, Column[], string, unknown[], string]>([
    ['B1950 by COOSYS', pair(FK4), '150,20', FROM_B1950, 'ra_icrs'],
    ['an ephemeris', ['delta', 'r_a', 'decl'], '1.5,150,20', [150, 20], 'r_a'],
    ['B1950 by name', ['RA1950', 'DE1950'], '150,20', FROM_B1950, 'ra_icrs'],
    ['B1950 text', ['RAB1950 text', 'DEB1950 text'], '10 00 00,+20 00 00', FROM_B1950, 'ra_icrs'],
    [
      'B1900 by description',
      pair({ description: 'Equinox B1900, epoch 2000' }),
      '150,20',
      near(151.37866, 19.51447),
      'ra_icrs',
    ],
    [
      'J2000 at an old epoch',
      pair({ description: '(ICRS) at Epoch=J1991.25' }),
      '150,20',
      [150, 20],
      'ra',
    ],
    ['galactic', ['GLON', 'GLAT'], '30,0', near(281.52164, -2.60914), 'ra_icrs'],
    ['ecliptic', ['ELON', 'ELAT'], '150,20', near(160.07279, 30.04575), 'ra_icrs'],
    ['radians', pair({ unit: 'rad' }), '1,0.5', near(57.29578, 28.64789), 'ra_deg'],
    ['hours', [{ name: 'ra', unit: 'h' }, 'dec'], '10.5,20', [157.5, 20], 'ra_deg'],
    ['hours by name', ['ra_hours', 'dec_deg'], '10.5,20', [157.5, 20], 'ra_hours_deg'],
    ["CDS's parts", PARTS, '1,30,0,-,0,30,', [22.5, -0.5], 'ra_deg'],
    [
      'parts without a sign or seconds',
      ['RAh int', 'RAm', 'DEd int', 'DEm'],
      '1,30,-0,30',
      [22.5, -0.5],
      'ra_deg',
    ],
    [
      'a J2000 pair beside a B1950 one',
      [...pair(FK4), '_RAJ2000', '_DEJ2000'],
      '150,20,150.6904,19.7581',
      FROM_B1950,
      '_raj2000',
    ],
    [
      'parts with a flag between them',
      PARTS.toSpliced(3, 0, 'u_RAs text'),
      '1,30,0,:,-,0,30,0',
      [22.5, -0.5],
      'ra_deg',
    ],
    [
      'minutes in tenths',
      ['RAh int', { name: 'RAdm', type: 'int', unit: '0.1min' }, 'DEd int', 'DEm int'],
      '1,300,20,30',
      [22.5, 20.5],
      'ra_deg',
    ],
    [
      'parts with longer names',
      ['ra_hr', 'ra_min', 'ra_sec', 'dec_deg', 'dec_min', 'dec_sec'],
      '1,30,0,-2,30,0',
      [22.5, -2.5],
      'ra_deg',
    ],
    [
      'neighbours with unlike names',
      ['RA_2000 text', 'DEC text'],
      "01 30 00,+20º 30'",
      [22.5, 20.5],
      'ra_2000_deg',
    ],
    ['an epoch that is no equinox', ['ra', 'dec', 'epoch'], '150,20,2015.5', [150, 20], 'ra'],
    [
      "astropy's raised letters",
      ['ra text', 'dec text'],
      '1ʰ30ᵐ00ˢ,−0°30′00″',
      [22.5, -0.5],
      'ra_deg',
    ],
  ])('is right, and needs no note, for %s', async (_, columns, line, place, name) => {
    const { plan, places, notes } = await load(columns, [line]);
    expect([plan.layout.position?.[0], places, notes]).toEqual([name, [place], '']);
  });

  it.each<[Column[], string[], unknown[], string]>([
    [
      ['ra', 'dec'],
      ['6.75,-16.7'],
      [6.75, -16.7],
      'No value of ra passes 24, and it has no unit. It was read as degrees. Settle it with --position-unit',
    ],
    [
      ['ra', 'dec', 'glon', 'glat'],
      ['10.5,20,217.67,56.93'],
      [157.5, 20],
      'read as ICRS hours, since they then agree',
    ],
    [
      ['ra', 'dec', 'glon', 'glat'],
      ['150,20,214.49,50.80'],
      FROM_B1950,
      'read as B1950 degrees, since they then agree',
    ],
    [
      ['ra', 'dec', 'glon', 'glat'],
      ['150,20,1,2'],
      [150, 20],
      'ra, dec and glon, glat give different places',
    ],
    [
      pair(FK4, ['raj2000', 'dej2000']),
      ['150,20'],
      FROM_B1950,
      'as the file says, although its name says ICRS',
    ],
    [
      ['coord_ra', 'coord_dec', 'pm_ra', 'pm_dec'],
      ['150,20,1,2'],
      [150, 20],
      'coord_ra, coord_dec were taken for the position',
    ],
    [
      ['ra', 'dec'],
      ['-999,-999', '150,20', '150,20'],
      [null, null],
      '1 row has coordinates that are no place on the sky, and so no position. The first is row 1: ra "-999"',
    ],
    [
      ['ra text', 'dec'],
      ['150,20', 'n.d.,20', '151,20'],
      [150, 20],
      'The first is row 2: ra "n.d."',
    ],
    [pair({ unit: 'mas' }), ['5,6'], [], 'no position: ra, dec are in mas'],
    [['ra', 'dec'], ['103000,200000'], [], 'no position: ra, dec mostly hold neither'],
    [
      ['ra_err', 'dec_err', 'ra_obj', 'dec_obj'],
      ['1,2,150,20'],
      [150, 20],
      'ra_obj, dec_obj were taken',
    ],
    [
      ['ra', 'dec', 'ra_text text', 'dec_text text'],
      ['10.5,20,10:30:00,+20:00:00'],
      [157.5, 20],
      'read as ICRS hours',
    ],
    [
      pair({ coordinateSystem: { system: 'gcrs' } }),
      ['150,20'],
      [150, 20],
      'in the frame gcrs, which cannot be converted',
    ],
    [
      ['ra', 'dec', 'equinox'],
      ['150,20,1950.0', '150,20,2000'],
      FROM_B1950,
      'converted from the equinox in the column equinox',
    ],
    [
      ['ra', 'dec', 'epoch text'],
      ['150,20,J2000', '150,20,B1950'],
      [150, 20],
      'in the column epoch',
    ],
    [
      ['ra text', 'dec text'],
      ['10:30:00,20:00:00', '83:00:00,1:00:00', '201:00:00,1:00:00'],
      [10.5, 20],
      'ra was read as degrees, minutes and seconds',
    ],
    [
      ['ra', 'dec', 'equinox', 'crval1'],
      ['150,20,1950,149'],
      [150, 20],
      'taken for a copy of the FITS keyword',
    ],
  ])('has a note for %j: %j', async (columns, lines, place, note) => {
    const { places, notes } = await load(columns, lines);
    expect(places[0]).toEqual(place);
    expect(notes).toContain(note);
  });

  it.each([
    ["\\EQUINOX = '1950'", FROM_B1950, 'were read as B1950, as the file'],
    ['# - {EQUINOX: 1950.0}', FROM_B1950, 'were read as B1950'],
    [
      '# Coordinates were converted from B1950 to J2000',
      [150, 20],
      'mention B1950 as well as J2000',
    ],
  ])('heeds the comment %s', async (comment, place, note) => {
    const table = { ...tableOf(['ra', 'dec'], ['150,20']), comments: [comment] };
    const { places, notes } = await outcomeOf(
      await planTable({ schema: 'archive', name: 't' }, table),
    );
    expect([places, notes]).toEqual([[place], expect.stringContaining(note)]);
  });

  it('is not in doubt if a right ascension passes 24 only at the end', async () => {
    const table = tableOf(['ra', 'dec'], Array<string>(260_000).fill('1,2'), ['25,2', '-999,-999']);
    const { notes } = await outcomeOf(await planTable({ schema: 'archive', name: 't' }, table));
    expect(notes).toMatch(/^1 row has coordinates that are no place.* row 260002/);
  });

  it('follows the descriptor, and marks its source as what it is', async () => {
    const { plan, places, notes } = await load(
      ['x', 'y'],
      ['10,20'],
      'position: [x, y]\nposition_unit: hours\nframe: 1950',
    );
    expect([places, notes]).toEqual([[FROM_B1950], '']);
    expect(plan.columns).toMatchObject([
      { unit: 'h', ...FK4 },
      { unit: 'deg', ...FK4 },
      { ucd: 'pos.eq.ra;meta.main', coordinateSystem: { system: 'ICRS' } },
      { ucd: 'pos.eq.dec;meta.main' },
    ]);
  });
});

describe('a date and a time of day', () => {
  it('give a timestamp', async () => {
    const lines = ['2019-01-07,01:54:18.86', '2019-01-08,', '2019-01-08,2:00', '2019-01-09,dusk'];
    const { plan, rows, notes } = await load(['date_obs date', 'ut text'], lines);
    expect(plan.columns[2]).toMatchObject({ name: 'utdatetime', type: 'timestamp', indexed: true });
    expect(rows.map((row) => row[2])).toEqual([
      '2019-01-07T01:54:18.86',
      null,
      '2019-01-08T02:00:00',
      null,
    ]);
    expect(notes).toContain('row 4: date_obs "2019-01-09", ut "dusk"');
  });

  it.each([
    [['day date', 'exptime text'], '2019-01-07,01:00:00', ''],
    [['day date', 'ut text', 'start timestamp'], '2019-01-07,01:00:00,2019-01-07T01:00:00', ''],
    [['day date', 'ut text'], '2019-01-07,01:00:00', 'time: none'],
  ])('give none in %j %s %s', async (columns, line, yaml) => {
    expect((await load(columns, [line], yaml)).plan.columns).toHaveLength(columns.length);
  });
});

describe('a computed column', () => {
  const withExpression = (expression: string) =>
    load(['itime', 'coadds int'], ['1.5,2'], `columns: {total: {expression: "${expression}"}}`);

  it('has the type of its expression', async () => {
    expect((await withExpression('coadds + 1')).plan.columns[2]).toMatchObject({
      name: 'total',
      type: expect.stringMatching(/^(int|long)$/),
    });
  });

  it.each([
    ['itim * 2', 'In the expression of "total": Unknown column "itim"'],
    ['max(itime)', 'In the expression of "total"'],
    ['(select max(itime) from t)', 'no subquery'],
  ])('cannot be %s', async (expression, message) => {
    await expect(withExpression(expression)).rejects.toThrow(message);
  });
});

describe.each([false, true])('with keepNames %s, the additions', (keepNames) => {
  const columns = [...PARTS, 'Day date', 'UT text'];
  const line = '10,0,0,+,20,0,0,2020-01-02,03:04:05';
  const yaml = 'frame: B1950\ncolumns: {twice: {expression: 2 * RAh}}';

  it('are the same from the descriptor that a dry run prints', async () => {
    const first = await load(columns, [line], yaml, keepNames);
    const again = await load(columns, [line], writeDescriptor(toDescriptor(first.plan)), keepNames);
    expect([again.plan.columns, again.rows]).toEqual([first.plan.columns, first.rows]);
  });

  it('are made for appended rows too', async () => {
    const { plan, rows } = await load(columns, [line], yaml, keepNames);
    const stored = {
      ...JSON.parse(JSON.stringify(plan)),
      type: 'table',
      features: {},
      examples: [],
    };
    const appended = await outcomeOf(await fitRows(stored, tableOf(columns, [line])));
    expect([appended.places, appended.rows]).toEqual([[FROM_B1950], rows]);
  });
});

it('appends to a sexagesimal table as format version 1 stored it', async () => {
  const columns = ['ra text', 'dec text'];
  const { plan } = await load(columns, ['01:30:00,-00:30:00']);
  const layout = {
    key: [],
    position: ['ra_deg', 'dec_deg'],
    sexagesimal: ['ra', 'dec'],
    btree: [],
    trigram: [],
  };
  const stored = JSON.parse(JSON.stringify({ ...plan, layout }));
  const { rows } = await outcomeOf(await fitRows(stored, tableOf(columns, ['02:00:00,10:30:00'])));
  expect(rows).toEqual([['02:00:00', '10:30:00', '30', '10.5']]);
});

describe('a position under unusual names', () => {
  it.each<[Column[], string]>([
    [['XWIN_WORLD', 'YWIN_WORLD'], '37.5,-0.5'],
    [['RA/Lon', 'Dec/Lat'], '37.5,-0.5'],
    [['Coord text'], '02h30m00s -00d30m00s'],
    [['coord1 text'], '02 30 00.0 -00 30 00'],
    [['radec text'], '02:30:00-00:30:00'],
    [['position text'], '37.5 -0.5'],
  ])('is found in %j, with a note', async (columns, line) => {
    const { places, notes } = await load(columns, [line]);
    expect([places, notes]).toEqual([
      [near(37.5, -0.5)],
      expect.stringContaining('taken for the position'),
    ]);
  });

  it('is not found in a text that holds none', async () => {
    expect((await load(['position text'], ['first author'])).plan.layout.position).toBeUndefined();
  });

  it('can be one text that the descriptor names, but not one number', async () => {
    const named = 'position: [place]\nframe: B1950';
    const { places, plan } = await load(['place text'], ['10 00 00 20 00 00'], named);
    expect([places, toDescriptor(plan).position]).toEqual([[FROM_B1950], ['place']]);
    await expect(load(['place'], ['150'], named)).rejects.toThrow('"place" is double');
  });
});

it('takes -1 in both coordinates for a missing position, and says so', async () => {
  const { places, notes } = await load(['GLON', 'GLAT'], ['-1.0000,-1.0000', '30,0', '30,0']);
  expect(places.slice(0, 2)).toEqual([[null, null], near(281.52164, -2.60914)]);
  expect(notes).toContain('1 row has coordinates that are no place on the sky');
});
