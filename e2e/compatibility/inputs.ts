// What the recorder gives to a release. All of it is synthetic. Each fixture keeps its own copy,
// so these values may change without touching the fixtures that are recorded already.

/** A proprietary period, in months, that no run of the tests will see the end of. */
const MILLENNIUM = 12_000;

const STAR_COUNT = 64;

const stars = Array.from({ length: STAR_COUNT }, (_, index) => ({
  id: index + 1,
  name: index === 0 ? 'α Synthetica' : `Synthetic ${index + 1}`,
  ra: 5.5 * index + 0.25,
  dec: 2 * index - 63.5,
  mag: index % 8 === 7 ? null : 3.125 + index / 4,
  seen: `2020-01-01T${String(index % 24).padStart(2, '0')}:30:00`,
}));

const frames = [
  { months: 0, program: 'P1' },
  { months: MILLENNIUM, program: 'P1' },
  { months: MILLENNIUM, program: 'P2' },
].map((embargo, index) => ({
  id: `frame-${index + 1}`,
  ra: 150.5 + index,
  dec: 2.25,
  day: '2020-01-01',
  file: `frame-${index + 1}.fits`,
  ...embargo,
}));

export const INPUTS = {
  stars,
  starsDescriptor: {
    description: 'Synthetic stars',
    key: ['id'],
    position: ['ra', 'dec'],
    indexes: { btree: ['mag'], trigram: ['name'] },
    principal: ['name', 'mag'],
    columns: {
      mag: { type: 'float', unit: 'mag', ucd: 'phot.mag', description: 'A synthetic magnitude' },
    },
    examples: [{ name: 'The first star', query: 'SELECT name FROM stars WHERE id = 1' }],
  },
  frames,
  framesDescriptor: {
    description: 'Synthetic frames',
    files: { column: 'file', root: 'files' },
    embargo: { date: 'day', months: 'months', program: 'program' },
    obscore: { dataproduct_type: "'image'", calib_level: 1, obs_id: 'id', s_fov: 0.5 },
  },
  /** The rows of the operator's own table, which is published where it lies. */
  notes: [[1, 'A synthetic note']],
  users: {
    member: { password: 'the password of a member', programs: ['P1'] },
    outsider: { password: 'the password of an outsider', programs: [] as string[] },
  },
  /** The stars that the waiting job's upload names. */
  uploadedIds: [3, 8, 21],
  queries: {
    finished: 'select id, name, mag from stars order by id',
    owned: 'select id from frames order by id',
    failed: 'select no_such_column from stars',
    pending: 'select count(*) as n from stars',
    queued: 'select name from tap_upload.t join stars using (id) order by id',
    // It runs for a second or so, which gives the recorder time to kill its worker.
    interrupted: 'select count(*) as n from stars as a, stars as b, stars as c, stars as d',
  },
};

export type Inputs = typeof INPUTS;

export function csvOf(records: Record<string, unknown>[]) {
  const lines = [Object.keys(records[0]), ...records.map((record) => Object.values(record))];
  return lines.map((line) => `${line.join(',')}\n`).join('');
}

/** A FITS file that is a header alone. */
export function fitsOf({ id, ra, dec }: { id: string; ra: number; dec: number }) {
  const fixed = Object.entries({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0, RA: ra, DEC: dec }).map(
    ([keyword, value]) => `${keyword.padEnd(8)}= ${String(value).padStart(20)}`,
  );
  return [...fixed, `OBJECT  = '${id}'`, 'COMMENT Synthetic', 'END']
    .map((card) => card.padEnd(80))
    .join('')
    .padEnd(2880);
}
