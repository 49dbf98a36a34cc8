import { ownerConnection } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { scratchFile } from '../harness/shared';
import { setSite } from '../harness/site';
import { textAt, textsAt } from '../harness/xmllint';
import { OaiClient, REGISTERED } from '../registry/oai-client';
import { relayedArchives, type Headers, type RelayedArchive } from './relayed-archive';

// Synthetic rows. The hidden one would be the test queries' row, and add a cell, a period and a wider field.
const HEADER = 'name,ra,dec,fov,seen,months,program';
const PUBLIC = `${HEADER}\nopen,10,20,0.1,2000-01-01,18,OTHER`;
const hidden = (months: number) => `${HEADER}\nsecret,200,-60,3.5,2010-01-01,${months},MINE`;
const EMBARGO = 'embargo: {date: seen, months: months, program: program}';
const DESCRIPTOR = `
key: [name]
${EMBARGO}
obscore:
  {dataproduct_type: "'image'", calib_level: 1, obs_id: name, obs_publisher_did: name, s_fov: fov, t_min: ivo_to_mjd(seen)}`;

describeWith('xmllint', 'ivoa-schemas')('the registry', () => {
  const open = relayedArchives(ownerConnection());
  let archive: RelayedArchive;
  let oai: OaiClient;
  let member: Headers;

  /** All records with their datestamps. */
  const harvest = async (headers?: Headers) =>
    (await oai.ask('verb=ListRecords&metadataPrefix=ivo_vor', headers)).split('</request>')[1];

  async function deliver(csv: string, rowsOfMember: number) {
    await archive.ingest('frames', csv, DESCRIPTOR, '--append');
    await until(async () => {
      const url = `${archive.tap.url}/sync?format=csv&query=select count(*) as n from frames`;
      return (await (await fetch(url, { headers: member })).text()).includes(`${rowsOfMember}`);
    });
  }

  beforeAll(async () => {
    archive = await open();
    oai = new OaiClient(archive.url);
    await archive.ingest('frames', PUBLIC, DESCRIPTOR);
    member = await archive.addMember('member', 'MINE');
    await setSite(archive.settings, REGISTERED);
    await oai.learnsOf('tables/frames');
  });

  it('has no trace of a hidden row, not even in a datestamp or for its owner', async () => {
    const before = await harvest();
    await oai.nextSecond();
    await deliver(hidden(9999), 2);
    // The owner comes first, and so is the one for whom the table is measured.
    expect(await harvest(member)).toBe(before);
    expect(await harvest()).toBe(before);
  });

  it('shows that row once it is public, and forgets it when it is hidden again', async () => {
    const traces = async () => {
      const [table, images] = [await oai.record('/tables/frames'), await oai.record('/sia')];
      return {
        rows: textAt(table, '//nrows'),
        cells: textAt(table, '//spatial').split(' ').length,
        periods: textsAt(table, '//temporal'),
        tested: [textAt(table, '//testQuery/dec'), textAt(images, '//pos/lat')],
        field: Number(textAt(images, '//regionOfRegard')),
      };
    };
    await deliver(hidden(0), 2);
    await oai.learnsOf('<nrows>2<');
    expect(await traces()).toEqual({
      rows: '2',
      cells: 2,
      periods: ['51544 51545', '55197 55198'],
      tested: ['-60', '-60'],
      field: 3.5,
    });

    // A large table rests after it was measured. Its old coverage must not be shown meanwhile.
    await archive.client.query("UPDATE almagest.coverage SET rests_until = 'infinity'");
    await deliver(hidden(9999), 2);
    await oai.learnsOf('<nrows>1<');
    expect(await harvest()).not.toMatch(/<coverage|<testQuery/);
    await archive.client.query('UPDATE almagest.coverage SET rests_until = now()');
    expect(await traces()).toEqual({
      rows: '1',
      cells: 1,
      periods: ['51544 51545'],
      tested: ['20', '20'],
      field: 0.1,
    });
  });

  it("keeps the embargo of an operator's own table", async () => {
    await archive.client.query(`
      CREATE TABLE archive.own AS SELECT * FROM (VALUES
        (10.0::float8, 20.0::float8, date '2000-01-01', 18, 'OTHER'), (200, -60, '2010-01-01', 9999, 'MINE')
      ) AS given (ra, dec, seen, months, program);
      ANALYZE archive.own`);
    await archive.command([
      'publish',
      'archive.own',
      '--descriptor',
      scratchFile('own.yaml', EMBARGO),
    ]);
    await oai.learnsOf('tables/own');
    const xml = await oai.record('/tables/own');
    expect(textsAt(xml, '//*[self::nrows or self::temporal or self::dec]')).toEqual([
      '20',
      '51544 51545',
    ]);
    expect(textAt(xml, '//spatial')).toMatch(/^6\/\d+$/);
  });
});
