import { readTableName, renameTable } from '@almagest/ingest';
import { keptArchive } from './kept-archive';

const archive = keptArchive();
const { apply, write } = archive;

const FILE = `tables:
  raw:
    source: raw.csv
    files: {column: file, root: .}
    embargo: {date: day, months: 12}
    calibrations:
      time: mjd
      for: type = 'object'
      kinds:
        flat: {where: type = 'flat', match: band, within: {exposure: 50%}, days: 1, take: 3}
        arc: {where: type = 'arc', for: band = 'grism', days: 1, take: 1}
    products: {table: reduced, match: {file: made_from}}
  reduced:
    source: reduced.csv
    key: file
    files: {column: file, root: .}
    embargo: {date: day, months: 12}
`;
const WITHOUT_EMBARGO = FILE.replace(/embargo: .*\n$/, 'embargo: none\n');
const REDUCED = 'file,made_from,day\nr1,held,2999-01-01\n';

// All rows are synthetic.
beforeEach(() => {
  write(
    'raw.csv',
    'file,type,band,exposure,mjd,day\nheld,object,V,9,10.5,2999-01-01\nflat,flat,V,6,10.1,2001-01-01\nbias,bias,V,0,10.1,2001-01-01\n',
  );
  write('reduced.csv', REDUCED);
  for (const name of ['held', 'flat', 'bias', 'r1', 'r2']) write(name, name);
});

it('has no note for right rules, though the products come later in the file', async () => {
  for (const dryRun of [true, false])
    expect(await apply(FILE, { dryRun })).not.toMatch(/No row|none suits|products of|no products/);
});

it.each([
  ["'flat', match", "'FLAT', match", 'No row is a calibration of the kind flat'],
  ["'object'", "'science'", 'No row gets calibrations'],
  ["type = 'arc'", "type = 'bias'", 'No row gets the calibrations of the kind arc'],
  ['time: mjd', 'time: exposure', 'The kind flat has 1 row, and none suits the latest 1 frame.'],
  ["type = 'arc'", 'mjd / exposure > 9', 'fails for some row: division by zero'],
])('tells in a dry run of %s changed to %s', async (right, wrong, note) => {
  expect(await apply(FILE.replace(right, wrong), { dryRun: true })).toContain(note);
});

it.each([
  ['table: reduced', 'table: reducd', 'There is no table reducd.'],
  ['made_from', 'raw_file', 'Unknown column "raw_file"'],
])('refuses products with %s changed to %s', async (right, wrong, cause) => {
  expect(await apply(FILE.replace(right, wrong))).toContain(
    `line 12: In the products of raw: ${cause}`,
  );
});

it('tells of a link that pairs no rows', async () => {
  expect(await apply(FILE.replace('{file: made_from}', '{band: made_from}'))).toContain(
    'No row of reduced is a product of a frame of raw.',
  );
});

it('tells of public products of held frames before they are public, and not once they are held', async () => {
  expect(await apply(WITHOUT_EMBARGO, { dryRun: true })).toContain(
    'raw has an embargo and reduced has none',
  );
  const leak = 'reduced gives everybody 1 product of frames that raw holds back';
  expect(await apply(WITHOUT_EMBARGO)).toContain(`${leak}, such as r1.`);
  expect(await apply(FILE.replace('take: 3', 'take: 4'))).not.toContain('gives everybody');

  write('reduced.csv', `${REDUCED}r2,held,2001-01-01\n`);
  expect(await apply(FILE, { dryRun: true })).toContain(`${leak}, such as r2.`);
});

it("exports the rules, with the products' table under the name that it has now", async () => {
  await apply(FILE);
  await renameTable(archive.database(), readTableName('reduced'), readTableName('level1'));
  const exported = await archive.exported();
  expect(exported).toMatch(/table: level1/);
  expect((await apply(exported)).match(/^(calibrations|products).*/gm)).toEqual([
    'products.0.table: "reduced" → "level1"',
  ]);
});
