import { withFileColumn } from './file-column';

const catalog = {
  defaultSchema: 'public',
  tables: [
    { schema: 'public', name: 'frames', fileColumn: 'path' },
    { schema: 'public', name: 'stars', fileColumn: undefined },
    { schema: 'ivoa', name: 'obscore', fileColumn: undefined },
  ],
};

it.each([
  'select top 5 id, ra from stars',
  'select top 5 id, ra[, path] -- no path\nfrom Frames order by 2',
  'select (ra + 1)[, path] from frames',
  'select (ra + 1) as "a, b"[, path] from public.frames as f',
  'select u.*, t.id[, t.path] from tap_upload.frames as u join frames as t on u.id = t.id',
  'select stars.id[, frames.path] from stars, frames',
  'select s_ra[, obs_publisher_did] from ivoa.obscore',
  'select id[, path] from (select id, ra[, path] from frames) as near',
  'select * from (select id[, path] from frames) as near',
  'select id[, path] from (select * from frames) as near',
  'with frames as (select id[, path] from frames) select id[, path] from frames',
  'select id, (select max(ra) from stars)[, path] from frames',
  'select id from stars where id in (select id from frames)',
  'select * from frames',
  'select id, path from frames',
  'select distinct id from frames',
  'select id from frames group by id',
  'select 1 + count(*) from frames',
  'select id from frames union select id from frames',
])('adds what is in brackets, and nothing else: %j', (marked) => {
  const expected = marked.includes('[') ? marked.replace(/[[\]]/g, '') : undefined;
  expect(withFileColumn(marked.replace(/\[.*?\]/g, ''), catalog)?.query).toBe(expected);
});
