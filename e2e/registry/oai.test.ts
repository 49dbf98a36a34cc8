import { relayedArchives, type RelayedArchive } from '../access/relayed-archive';
import { ownerConnection } from '../harness/database';
import { rawRequest } from '../harness/http';
import { describeWith, itWith } from '../harness/needs';
import { run } from '../harness/processes';
import { python } from '../harness/python';
import { shared } from '../harness/shared';
import { setSite } from '../harness/site';
import { post, textOf } from '../harness/tap-client';
import { schemaFaults, textAt, textsAt } from '../harness/xmllint';
import { AUTHORITY, OaiClient, REGISTERED } from './oai-client';

const MARKUP = '<b>R&D</b> "é" ]]>';
const SITE = {
  ...REGISTERED,
  name: `Example ${MARKUP}`,
  licence: { name: 'CC BY 4.0', url: 'https://licence.example/by?a&b' },
  acknowledgement: 'Based on synthetic data.',
};

// Synthetic rows. 2000-01-01 is MJD 51544, and 2010-01-01 is MJD 55197.
const FRAMES = `name,ra,dec,seen,kind,night
north,10.68,41.27,2000-01-01T06:00:00,image,1
south,-20.5,-30.25,2000-01-03T06:00:00,image,1
pole,5,-89.9,2010-01-01T23:00:00,spectrum,2
nowhere,,,,image,2`;
const POSITIONS = [
  [10.68, 41.27],
  [339.5, -30.25],
  [5, -89.9],
];
const FRAMES_DESCRIPTOR = `
  key: [name]
  obscore:
    {dataproduct_type: kind, calib_level: 1, obs_id: name, obs_publisher_did: name, s_fov: 0.25, t_min: ivo_to_mjd(seen), t_max: ivo_to_mjd(seen) + 2}`;

const KEYS = [
  '',
  '/registry',
  '/sia',
  '/tables/frames',
  '/tables/ivoa.obscore',
  '/tables/nights',
  '/tap',
];
const LIST = 'verb=ListIdentifiers&metadataPrefix=ivo_vor';

const keysIn = (xml: string, header = 'header') =>
  textsAt(xml, `//${header}/identifier`).map((identifier) => identifier.replace(AUTHORITY, ''));

describeWith('xmllint', 'ivoa-schemas')('the publishing registry', () => {
  const open = relayedArchives(ownerConnection());
  let archive: RelayedArchive;
  let oai: OaiClient;
  let beforeSetUp: Awaited<ReturnType<typeof rawRequest>>;

  beforeAll(async () => {
    archive = await open();
    oai = new OaiClient(archive.url);
    beforeSetUp = await rawRequest(`${oai.url}?verb=Identify`);
    await archive.ingest('frames', FRAMES, FRAMES_DESCRIPTOR);
    await archive.ingest(
      'nights',
      'night,updated\n1,2020-01-01\n2,2020-01-02',
      'licence: {name: CC0}\nacknowledgement: Cite us.',
    );
    await archive.client.query(`
      INSERT INTO tap_schema.keys (key_id, from_table, target_table) VALUES ('k', 'frames', 'nights');
      INSERT INTO tap_schema.key_columns (key_id, from_column, target_column) VALUES ('k', 'night', 'night')`);
    await setSite(archive.settings, SITE, '<svg xmlns="http://www.w3.org/2000/svg"/>');
    await oai.learnsOf(AUTHORITY);
  });

  it('says what the site lacks', () => {
    expect(beforeSetUp.status).toBe(404);
    expect(beforeSetUp.text).toMatch(
      /site.registry.authority is missing.*site.contact.email is missing/,
    );
  });

  it('identifies itself with its own record', async () => {
    const xml = await oai.ask('verb=Identify');
    expect(textAt(xml, '//repositoryName')).toBe(`Example ${MARKUP}: publishing registry`);
    expect(
      textsAt(xml, '//*[self::baseURL or self::adminEmail or self::managedAuthority]'),
    ).toEqual([oai.url, 'archive@obs.example', 'obs.example']);
    const [harvest, ...vosi] = textsAt(xml, '//accessURL');
    expect(harvest).toBe(oai.url);
    expect(schemaFaults(await textOf(vosi[0]))).toBe('');
    expect(await textOf(vosi[1])).toContain('<vosi:available>');
    expect(await textOf(textAt(xml, '//logo'))).toMatch(/^<svg/);
  });

  it('lists its formats and its set', async () => {
    for (const more of ['', `&identifier=${AUTHORITY}/TAP`])
      expect(textsAt(await oai.ask(`verb=ListMetadataFormats${more}`), '//metadataPrefix')).toEqual(
        ['ivo_vor', 'oai_dc'],
      );
    expect(textsAt(await oai.ask('verb=ListSets'), '//setSpec')).toEqual(['ivo_managed']);
  });

  it.each(['ivo_vor', 'oai_dc'])('has every record as %s, by GET and by POST', async (format) => {
    const parameters = { verb: 'ListRecords', metadataPrefix: format, set: 'ivo_managed' };
    const got = await oai.ask(new URLSearchParams(parameters).toString());
    expect(keysIn(got, 'record[metadata]/header')).toEqual(KEYS);
    const posted = await (await post(oai.url, parameters)).text();
    expect(posted.split('</responseDate>')[1]).toBe(got.split('</responseDate>')[1]);
  });

  it.each([
    [/<title>.*/, '', 'Expected is one of ( validationLevel, title )'],
    [/<verbosity>true/, '<verbosity>yes', "Element 'verbosity'"],
    [/<temporal>/, '<temporal>since ', "Element 'temporal'"],
    [/<datestamp>/, '<datestamp>on ', 'datestamp'],
  ])('has a validator that refuses a record with a broken %s', async (part, broken, complaint) => {
    const xml = await oai.record('/tables/frames');
    expect(schemaFaults(xml.replace(part, broken))).toContain(complaint);
  });

  it('describes TAP as the service does itself', async () => {
    const xml = await oai.record('/tap');
    const capabilitiesIn = (document: string) =>
      /<capability [^]*<\/capability>/.exec(document.replace(/<securityMethod.*\n/g, ''))?.[0];
    expect(capabilitiesIn(xml)).toBe(
      capabilitiesIn(await textOf(`${archive.tap.url}/capabilities`)),
    );
    expect(textsAt(xml, '//table[name="frames"]/foreignKey/targetTable')).toEqual(['nights']);
    expect(textsAt(xml, '//relatedResource')).toHaveLength(3);
    expect(textsAt(xml, '//rights')).toEqual(['CC BY 4.0', 'Based on synthetic data.']);
  });

  it("gives a table's record, and its results, its own terms", async () => {
    const terms = ['CC0', 'Based on synthetic data. Cite us.'];
    const record = await textOf(
      `${oai.url}?verb=GetRecord&metadataPrefix=ivo_vor&identifier=${AUTHORITY}/tables/nights`,
    );
    expect(textsAt(record, '//rights')).toEqual(terms);
    const termsIn = async (query: string) => {
      const votable = await (await archive.tap.sync({ query })).text();
      return ['rights', 'acknowledgement'].map((name) =>
        textAt(votable, `//INFO[@name="${name}"]/@value`),
      );
    };
    expect(await termsIn('select * from nights')).toEqual(terms);
    expect(await termsIn('select name from frames join nights using (night)')).toEqual([
      'frames: CC BY 4.0; nights: CC0',
      terms[1],
    ]);
  });

  it('gives the periods in which rows were observed', async () => {
    const periods = async (key: string) => textsAt(await oai.record(key), '//temporal');
    expect(await periods('/tables/frames')).toEqual(['51544 51547', '55197 55198']);
    expect(await periods('/sia')).toEqual(['51544 51549']);
    expect(await periods('/tap')).toEqual(['51544 51549', '55197 55200']);
    expect(await periods('/tables/nights')).toEqual([]);
  });

  itWith('python')('leads pyvo to services whose test queries find a row', async () => {
    const records = await Promise.all(
      ['/tap', '/tables/frames', '/sia'].map((key) => oai.record(key)),
    );
    const { cells, ...used } = await python<{ cells: number[] }>(
      'registry.use_records',
      ...records,
      POSITIONS,
    );
    expect(used).toEqual({
      dataModels: ['ivo://ivoa.net/std/ObsCore#core-1.1'],
      sameService: true,
      columns: ['name', 'ra', 'dec', 'seen', 'kind', 'night'],
      rows: 4,
      inCone: ['pole'],
      images: 1,
    });
    expect(textAt(records[1], '//spatial')).toBe(`6/${cells.join(' ')}`);
    expect(textAt(records[1], '//relationship[relationshipType="IsServedBy"]//@ivo-id')).toBe(
      `${AUTHORITY}/tap`,
    );
  });

  it.each([
    ['', 'badVerb'],
    ['verb=identify', 'badVerb'],
    ['verb=Identify&set=ivo_managed', 'badArgument'],
    [`${LIST}&from=2024-02-30`, 'badArgument'],
    ['verb=ListRecords&resumptionToken=junk', 'badResumptionToken'],
    ['verb=ListSets&resumptionToken=%3C%00', 'badResumptionToken'],
    ['verb=ListRecords&metadataPrefix=marc21', 'cannotDisseminateFormat'],
    ['verb=GetRecord&metadataPrefix=oai_dc&identifier=in"valid%25zz', 'idDoesNotExist'],
    [`verb=ListMetadataFormats&identifier=${AUTHORITY}/none`, 'idDoesNotExist'],
    [`${LIST}&until=2001-01-01`, 'noRecordsMatch'],
    [`${LIST}&set=other`, 'noRecordsMatch'],
  ])('answers "%s" with %s', async (query, code) => {
    const xml = await oai.ask(query);
    expect(textsAt(xml, '//error/@code')).toEqual([code]);
    expect(textsAt(xml, '//request/@verb')).toHaveLength(/^bad(Verb|Arg)/.test(code) ? 0 : 1);
  });

  it('reads no table and changes no datestamp for a harvest, whatever its host', async () => {
    const since = await oai.nextSecond();
    archive.relay.takeSelects();
    const { text } = await rawRequest(`${oai.url}?verb=Identify`, {
      headers: { host: 'other.example' },
    });
    expect(text).toContain('<baseURL>http://other.example/oai');
    expect(keysIn(await oai.ask(`${LIST}&from=${since}`))).toEqual([]);
    expect(archive.relay.takeSelects()).toEqual([]);
  });

  it('gives an incremental harvest the records that changed, and no others', async () => {
    const since = await oai.nextSecond();
    await archive.ingest('frames', FRAMES, FRAMES_DESCRIPTOR, '--replace');
    await archive.client.query(
      "UPDATE tap_schema.tables SET description = 'Mended' WHERE table_name = 'nights'",
    );
    await oai.learnsOf('Mended');
    expect(archive.relay.takeSelects().join()).toContain('healpix');
    expect(keysIn(await oai.ask(`${LIST}&from=${since}`))).toEqual(['/tables/nights', '/tap']);

    const xml = await oai.record('/tables/nights');
    const stamp = textAt(xml, '//datestamp');
    expect([textAt(xml, '//@created') < since, textAt(xml, '//@updated')]).toEqual([true, stamp]);
    expect(keysIn(await oai.ask(`${LIST}&from=${stamp}&until=${stamp}`))).toContain(
      '/tables/nights',
    );
    const before = new Date(Date.parse(since) - 1000).toISOString().replace('.000', '');
    expect(keysIn(await oai.ask(`${LIST}&until=${before}`))).toEqual(KEYS.slice(0, -2));
  });

  it('keeps the record of a dropped table as a deleted one', async () => {
    const since = await oai.nextSecond();
    await archive.client.query("DELETE FROM tap_schema.keys WHERE key_id = 'k'");
    await archive.command(['drop', 'nights', '--yes']);
    await oai.learnsOf('status="deleted"');
    const xml = await oai.ask(`verb=ListRecords&metadataPrefix=oai_dc&from=${since}`);
    expect(keysIn(xml, 'record[not(metadata)]/header[@status="deleted"]')).toEqual([
      '/tables/nights',
    ]);
    const formats = await oai.ask(`verb=ListMetadataFormats&identifier=${AUTHORITY}/tables/nights`);
    expect(textAt(formats, '//@code')).toBe('noMetadataFormats');
  });

  itWith('oai-harvester')('is harvested in pages, past tables that cannot be read', async () => {
    // The view divides by zero, and the 150 entries have no columns.
    await archive.client.query(`
      CREATE VIEW archive."Broken one" AS SELECT date '2020-01-01' + 1 / (count(*)::int - count(*)::int) AS seen FROM archive.frames;
      INSERT INTO tap_schema.tables
      SELECT copy.* FROM tap_schema.tables AS t, generate_series(1, 150) AS n, json_populate_record(t, json_build_object(
        'table_name', 'more_' || n, 'bare_name', 'more_' || n, 'services', '{}'::json, 'layout', NULL)) AS copy
      WHERE t.table_name = 'frames'`);
    await archive.command(['publish', 'archive."Broken one"']);
    await oai.learnsOf('completeListSize="158"');

    const first = await oai.ask('verb=ListRecords&metadataPrefix=ivo_vor');
    const last = await oai.ask(
      `verb=ListRecords&resumptionToken=${textAt(first, '//resumptionToken')}`,
    );
    expect([keysIn(first).length, keysIn(last).length]).toEqual([100, KEYS.length + 151 - 100]);
    expect(keysIn(last)).toContain('/tables/~42roken~20one');
    expect(last).toContain('<resumptionToken cursor="100" completeListSize="158"></');

    const harvest = await run(shared.paths['oai-harvester'], [
      '--request',
      'ListRecords',
      '--metadataPrefix',
      'ivo_vor',
      oai.url,
    ]);
    expect(harvest.status).toBe(0);
    expect(harvest.stdout.match(/(?<=identifier: ivo:\/\/obs.example).*/g)).toEqual([
      ...keysIn(first),
      ...keysIn(last),
    ]);
    expect(harvest.stdout.match(/^status: deleted/gm)).toHaveLength(1);
  });
});
