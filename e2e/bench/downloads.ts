import { download } from './requests';
import type { Rig } from './rig';
import { provideFrames } from './tables';
import { alternately, printRatio } from './timing';

export const AIMS = {
  'votable/b2': 1.25,
  csv: 1.5,
  tsv: 1.5,
  'votable/td': 2.5,
  ipac: 2.5,
  json: 2.5,
  fits: 2.5,
  ecsv: 2.5,
  parquet: 4,
};

export async function downloads(rig: Rig) {
  await provideFrames(rig);
  const { url } = await rig.api();
  const floor = () => rig.psql('COPY (SELECT * FROM archive.frames LIMIT 200000) TO STDOUT CSV');
  for (const [format, aim] of Object.entries(AIMS)) {
    const own = () => download(url, { query: 'select top 200000 * from frames', format });
    printRatio(`200,000 rows as \`${format}\``, await alternately([own, floor], 9, 2), aim);
  }
}
