import { useCallback, useMemo, type ReactNode } from 'react';
import type { JobInfo } from '../../contract';
import { drawRows, picked, type Point } from '../canvas/picking';
import { regionsIn } from '../sky/regions';
import { SkyMap, type Painter } from '../sky/sky-map';
import { viewAround, type Project, type View } from '../sky/view';
import { numbersOf, type Linked } from './linked';
import { useViewState } from './view-state';

interface Props extends Linked {
  readonly position: readonly [ra: string, dec: string];
  readonly job: Pick<JobInfo, 'id' | 'query'>;
}

export default function ResultSky({
  rows,
  columns,
  shown,
  selected,
  select,
  position: [raName, decName],
  job: { id, query },
}: Props): ReactNode {
  const moved = useViewState<View | undefined>(id, 'sky', undefined);
  const regions = useMemo(() => regionsIn(query), [query]);
  const positions = useMemo(() => {
    const [ra, dec] = [numbersOf(rows, columns, raName), numbersOf(rows, columns, decName)];
    return rows.map((_, row): [number, number] => [ra[row] ?? NaN, dec[row] ?? NaN]);
  }, [rows, columns, raName, decName]);
  const home = useMemo(() => viewAround([...regions.flat(), ...positions]), [regions, positions]);
  const placing = useCallback(
    (project: Project) =>
      (row: number): Point =>
        project(positions[row] ?? [NaN, NaN]),
    [positions],
  );
  const paint: Painter = useCallback(
    (context, project) => drawRows(context, shown, selected, placing(project)),
    [shown, selected, placing],
  );
  return (
    <SkyMap
      label="Sky map of the rows"
      home={home}
      moved={moved}
      regions={regions}
      paint={paint}
      onPick={(drag, project) => select(picked(drag, shown, selected, placing(project)))}
    />
  );
}
