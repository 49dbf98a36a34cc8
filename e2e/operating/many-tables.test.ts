import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { rawRequest } from '../harness/http';
import { publishManyTables } from '../harness/many-tables';
import { sqlIn } from '../harness/owner-sql';
import { peakMegabytes } from '../harness/process-use';
import { until } from '../harness/processes';
import { textOf } from '../harness/tap-client';

// A catalog of 2,000 synthetic tables with 50 columns each, in an API with a small heap.

const owner = ownerConnection();
const processes = extraProcesses();
let settings: Record<string, string>;
let tap: Awaited<ReturnType<typeof processes.api>>;

beforeAll(async () => {
  settings = { ...(await newInstallation(owner)), NODE_OPTIONS: '--max-old-space-size=128' };
  await publishManyTables(settings);
  tap = await processes.api(settings);
});

const urlOf = (path: string) => new URL(path, tap.url).href;

it('describes all tables to many clients at once, gzipped or not', async () => {
  const [plain, ...others] = await Promise.all([
    rawRequest(`${tap.url}/tables`, { headers: { 'user-agent': 'test' } }),
    ...Array.from({ length: 8 }, () => textOf(`${tap.url}/tables`)),
  ]);
  expect(plain.text.match(/<name>survey\.wide/g)).toHaveLength(2000);
  expect(plain.text.match(/<name>c44</g)).toHaveLength(2000);
  expect(others.every((text) => text === plain.text)).toBe(true);
  const { tables } = JSON.parse(await textOf(urlOf('/api/tables')));
  expect(tables.filter(({ columns }) => columns.length === 50)).toHaveLength(2000);
  expect(peakMegabytes(tap.child)).toBeLessThan(260);
});

it('finds a name, and a file, in the first table that has it', async () => {
  expect(JSON.parse(await textOf(urlOf('/api/resolve?name=vega')))).toEqual({
    ra: 279.23,
    dec: 38.78,
    source: 'survey.wide_1990',
    isPointing: true,
  });
  expect(await textOf(urlOf('/datalink?id=vega.txt'))).toContain('/survey.wide_1990/vega.txt<');
});

it('runs a long query, and suggests a table for a misspelt one', async () => {
  const padding = ' '.repeat(40_000);
  expect(await tap.column(`select name${padding}from wide_1990`)).toEqual(['Vega']);
  expect(await tap.refusal(`select name${padding}from survey.wdie_1990`)).toContain(
    '"survey.wide_1990"',
  );
});

it('shows a change in a document that it had kept', async () => {
  const list = `${tap.url}/tables?detail=min`;
  expect(await textOf(list)).not.toContain('Changed');
  await sqlIn(
    settings,
    "UPDATE tap_schema.tables SET description = 'Changed' WHERE bare_name = 'wide_7'",
  );
  await until(async () => (await textOf(list)).includes('Changed'));
});
