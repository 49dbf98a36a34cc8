import { succeeded, type Rig } from './rig';
import { framesFile, provideFrames } from './tables';
import { alternately, printRatio } from './timing';

export async function ingest(rig: Rig) {
  await provideFrames(rig);
  const path = await framesFile(rig);
  const { rows } = await rig.client.query(
    "SELECT indexdef FROM pg_indexes WHERE schemaname = 'archive' AND tablename = 'frames'",
  );
  const indexes = rows.map(({ indexdef }) =>
    indexdef.replace(/INDEX \S+ ON \S+/, 'INDEX ON public.copied'),
  );
  const own = () => succeeded(rig.almagest(['ingest', path, '--table', 'ingested', '--replace']));
  const floor = () =>
    rig.psql(
      'DROP TABLE IF EXISTS public.copied',
      'CREATE TABLE public.copied (LIKE archive.frames)',
      `\\copy public.copied FROM '${path}' CSV HEADER`,
      ...indexes,
    );
  printRatio(
    `ingest of the CSV, with ${indexes.length} indexes`,
    await alternately([own, floor], 3, 0),
    2,
  );
  await succeeded(rig.almagest(['drop', 'ingested', '--yes']));
  await rig.psql('DROP TABLE public.copied', 'CHECKPOINT');
}
