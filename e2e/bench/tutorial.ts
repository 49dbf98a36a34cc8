import { send } from './requests';
import type { Rig } from './rig';
import { provideSample } from './tables';
import { alternately, duration, printRow } from './timing';

const frames = (condition: string) =>
  `select koaid, filehand, ra, dec from koa_nirc2 where ${condition}`;
const within = (shape: string) => frames(`contains(point('icrs', ra, dec), ${shape}) = 1`);
const at = (time: string) => `to_date('2014-09-06 ${time}', 'yyyy-mm-dd HH24:MI:SS')`;

/** The kinds of search in KOA's tutorial. */
const QUERIES = {
  'a night, by `LIKE`': frames("koaid like '%20140906%'"),
  'the same, with all 312 columns': "select * from koa_nirc2 where koaid like '%20140906%'",
  'the same, `TOP 20`':
    "select top 20 koaid, filehand from koa_nirc2 where koaid like '%20140906%'",
  'a range of time': frames(`utdatetime >= ${at('03:00:00')} and utdatetime <= ${at('05:00:00')}`),
  'a program': frames("progid = 'N153N2'"),
  'a cone': within("circle('icrs', 238, 27.6, 0.5)"),
  'a box': within("box('icrs', 238, 27.6, 0.5, 0.5)"),
  'a polygon': within("polygon('icrs', 237.5, 27.1, 238.5, 27.1, 238.5, 28.1, 237.5, 28.1)"),
  '`COUNT(*)` of a date':
    "select count(*) from koa_nirc2 where date_obs = to_date('2014-09-06', 'YYYY-MM-DD')",
  '`COUNT(*)` of the table': 'select count(*) from koa_nirc2',
};

export async function tutorial(rig: Rig) {
  await provideSample(rig);
  const [{ url }, toSql] = await Promise.all([rig.api(), rig.translator()]);
  for (const [name, query] of Object.entries(QUERIES)) {
    const [time] = await alternately([() => send(`${url}/sync`, { query })], 9);
    const { rows } = await rig.client.query(`EXPLAIN ${toSql(query)}`);
    const scan = /(Seq|Index|Index Only) Scan/.exec(
      rows.map((row) => row['QUERY PLAN']).join(),
    )?.[0];
    printRow(name, duration(time), scan ?? '');
  }
}
