import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDescriptor, readDescriptorFile } from './read-descriptor';
import { writeDescriptor } from './write-descriptor';

const read = (yaml: string) => readDescriptor(yaml, '/archive/tables/d.yaml');

const FULL = `
description: Frames
key: ID
position: [RA, Dec]
indexes: {btree: [Exp-Time], trigram: none}
principal: [no, 007]
columns:
  V Mag: {type: float, unit: mag}
  2: {type: "double[]"}
examples:
  - name: All
    query: |
      SELECT * FROM frames
files: {root: ../raw}
embargo: {date: DATE-OBS, months: propint}
obscore: {obs_id: id, where: id > 0, calib_level: 1}
`;

it('reads every entry, with column names as they are written', () => {
  const { columns, ...rest } = read(FULL);
  expect(rest).toEqual({
    description: 'Frames',
    key: ['ID'],
    position: ['RA', 'Dec'],
    indexes: { btree: ['Exp-Time'], trigram: [] },
    principal: ['no', '007'],
    examples: [{ name: 'All', query: 'SELECT * FROM frames' }],
    files: { column: 'filehand', root: '/archive/raw' },
    embargo: { date: 'DATE-OBS', months: 'propint' },
    obscore: { where: 'id > 0', columns: { obs_id: 'id', calib_level: '1' } },
  });
  expect([...(columns ?? [])]).toEqual([
    ['V Mag', { type: 'float', unit: 'mag' }],
    ['2', { type: 'double[]' }],
  ]);
});

it.each([FULL, 'files: none\nembargo: none\nobscore: none'])(
  'reads back what it writes (%#)',
  (yaml) => {
    expect(read(writeDescriptor(read(yaml)))).toEqual(read(yaml));
  },
);

it('tells a feature that is removed from one that is not mentioned', () => {
  expect(read('embargo: none')).toEqual({ embargo: null });
  expect(read('# Nothing yet')).toEqual({});
});

it.each([
  ['- key', 'The descriptor must be a mapping.'],

  [
    'embargoe: none',
    'The descriptor has the unknown entry "embargoe". It can have description, key,',
  ],
  ['__proto__: x', 'The descriptor has the unknown entry "__proto__".'],
  ['description: [a]', 'description must be text.'],
  [
    'position: [a, b, c]',
    'position must be two columns, like [ra, dec], one text with both, the parts of one from hours to arcseconds, or none.',
  ],
  ['indexes: {btree: [[a]]}', 'Each column in btree must be text.'],
  ['columns: {V: float}', 'The column "V" must be a mapping.'],
  [
    'columns: {V: {units: mag}}',
    'The column "V" has the unknown entry "units". It can have type, unit, ucd, description, expression.',
  ],
  ['columns: {V: {unit: [mag]}}', 'The unit of "V" must be text.'],
  ['columns: {V: {type: real}}', 'The type of "V" must be one of boolean, short,'],
  ['examples: {name: a}', 'examples must be a list.'],
  ['examples: [{name: a}]', 'An example needs a query.'],
  ['files: {roots: /raw}', 'files has the unknown entry "roots". It can have column, root, url.'],
  // An entry that was left blank by mistake must not lift the embargo.
  ['embargo:', 'embargo needs a date.'],
  ['files: {column: f}', 'files needs a root, or a url'],
  ['files: {root: a, url: "http://h/{path}"}', 'files can have a root or a url, but not both'],
  ['calibrations: {time: t}', 'The kinds of calibrations must be a mapping'],
  ['calibrations: {time: t, kinds: {d: {where: x, take: 1}}}', 'A kind of calibration needs days'],
  [
    'calibrations: {time: t, kinds: {d: {where: x, days: 12h, take: 1}}}',
    'A kind of calibration needs days: a number from 0 to 100000, without a unit.',
  ],
  [
    'calibrations: {time: t, kinds: {d: {where: x, days: 1, take: 0}}}',
    'A kind of calibration needs take: a whole',
  ],
  [
    'calibrations: {time: t, kinds: {d: {where: x, days: 1, take: 1, within: {a: -1}}}}',
    'A tolerance is a number',
  ],
  ['products: {table: t, match: {}}', 'products needs a match'],
  ['{embargo}', 'embargo needs a date.'],
  ['embargo: {date: d, months: m, program: ""}', 'embargo needs a program.'],
  ['obscore: {obsid: id}', 'obscore has the unknown entry "obsid". It can have where,'],
  ['obscore: {obs_id: [id]}', 'The obs_id of obscore must be text.'],
])('refuses %j', (yaml, message) => {
  expect(() => read(yaml)).toThrow(`/archive/tables/d.yaml, line 1: ${message}`);
});

it.each([
  [
    'key: a\ndescription: Frames: raw',
    ['line 2: Nested mappings are not allowed in compact mappings. A text needs quotes'],
  ],
  ['key: a\ndescription: Run #3', ['line 2: YAML would cut this text off']],
  ['key: a\ntime: *.csv', ['line 2: No anchor is called ".csv"']],
  ['time:\u00A0none\nkey: a', ['line 1: This line has a no-break space']],
  ['key: a\nkey: b', ['line 2: Map keys must be unique.']],
  ['columns:\n  a: {unit: m}\n  b:\n    unit: m\n    ucds: x', ['line 5: The column "b" has']],
  ['examples:\n  - {name: a, query: b}\n  - {name: c}', ['line 3: An example needs a query.']],
  ['# Frames\r\ntime: a\r\n\r\nframe: K', ['line 4: frame must be', 'line 2: time must be']],
])('gives the line of each mistake in %j', (yaml, messages) => {
  for (const message of messages) expect(() => read(yaml)).toThrow(`d.yaml, ${message}`);
});

describe('a file', () => {
  const TEXT = 'key: id\ndescription: Genève\n';
  async function saved(bytes: Buffer) {
    const folder = mkdtempSync(join(tmpdir(), 'descriptor-'));
    writeFileSync(join(folder, 'd.yaml'), bytes);
    return readDescriptorFile(join(folder, 'd.yaml')).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  }

  it.each([
    ['with carriage returns', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['in UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ])('is read %s', async (_, bytes) => {
    expect(await saved(bytes)).toEqual({ key: ['id'], description: 'Genève' });
  });

  it('is refused in an encoding that only a guess could tell', () =>
    expect(saved(Buffer.from(TEXT, 'latin1'))).rejects.toThrow(
      'line 2: This line is not in UTF-8',
    ));
});

it('reads rules for calibrations and products, and writes them so that they read the same', () => {
  const rules = read(`
calibrations:
  time: mjd
  kinds:
    Flats: {where: t = 'f', match: filter, within: {a: 1.5 %, b: 1e-7}, days: .5, take: 3}
    dark: {role: bias, where: t = 'd', for: t = 'f', days: 0, take: 1}
products: {table: reduced, match: {id: raw}}
`);
  expect(rules.calibrations?.kinds).toMatchObject([
    {
      role: 'flat',
      match: ['filter'],
      within: [
        { column: 'a', amount: 1.5, isPercent: true },
        { column: 'b', amount: 0.0000001, isPercent: false },
      ],
      days: 0.5,
    },
    { name: 'dark', role: 'bias', for: "t = 'f'", days: 0, take: 1 },
  ]);
  expect(read(writeDescriptor(rules))).toEqual(rules);
});
