import { useCallback, useMemo, useState, type ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { drawRows, picked, type Point } from '../canvas/picking';
import { counted } from '../site/format';
import { drawFootprints } from '../sky/draw-footprints';
import { Footprints } from '../sky/footprints';
import { regionsIn } from '../sky/regions';
import type { Position } from '../sky/shapes';
import { SkyMap, type Painter } from '../sky/sky-map';
import { viewAround, type Project, type View } from '../sky/view';
import { numbersOf, type Linked } from './linked';
import { useViewState } from './view-state';

const NOWHERE: Position = [NaN, NaN];

interface Props extends Linked {
  readonly job: Pick<JobDetails, 'id' | 'query' | 'position' | 'footprint'>;
}

export default function ResultSky({
  rows,
  columns,
  shown,
  selected,
  select,
  job: { id, query, position, footprint },
}: Props): ReactNode {
  const [view, changeView] = useViewState<View | undefined>(id, 'sky', undefined);
  const [leftOut, setLeftOut] = useState(0);
  const [raName = '', decName = ''] = position ?? [];
  const regions = useMemo(() => regionsIn(query), [query]);
  const footprints = useMemo(() => {
    const place = columns.findIndex(({ name }) => name === footprint);
    return new Footprints(place < 0 ? [] : rows.map((row) => row[place] ?? null));
  }, [rows, columns, footprint]);
  const positions = useMemo(() => {
    const [ras, decs] = [numbersOf(rows, columns, raName), numbersOf(rows, columns, decName)];
    return rows.map((_, row): Position => {
      const [ra = NaN, dec = NaN] = [ras[row], decs[row]];
      return Number.isNaN(ra + dec) ? (footprints.centreOf(row) ?? NOWHERE) : [ra, dec];
    });
  }, [rows, columns, raName, decName, footprints]);
  const viewOf = useCallback(
    (wanted: readonly number[], more: readonly Position[] = []): View =>
      viewAround(
        [
          ...more,
          ...wanted.map((row) => positions[row] ?? NOWHERE),
          ...wanted.map((row) => footprints.centreOf(row) ?? NOWHERE),
        ],
        wanted.reduce((most, row) => Math.max(most, footprints.radiusOf(row)), 0),
      ),
    [positions, footprints],
  );
  const home = useMemo(() => viewOf([...rows.keys()], regions.flat()), [viewOf, rows, regions]);
  const placing = useCallback(
    (project: Project) =>
      (row: number): Point =>
        project(positions[row] ?? NOWHERE),
    [positions],
  );
  const paint: Painter = useCallback(
    (context, project, projection) => {
      const sight = footprints.inSight(projection, shown, selected);
      drawFootprints(context, projection, sight);
      setLeftOut(sight.leftOut);
      drawRows(context, shown, selected, placing(project));
    },
    [shown, selected, placing, footprints],
  );
  const remarks = [
    leftOut > 0 && `Zoom in or select rows to see ${counted(leftOut, 'more footprint')}.`,
    footprints.unread > 0 && `${counted(footprints.unread, 'footprint')} cannot be read.`,
  ];
  return (
    <SkyMap
      label="Sky map of the rows"
      home={home}
      moved={[view, changeView]}
      regions={regions}
      paint={paint}
      onPick={(drag, project) => select(picked(drag, shown, selected, placing(project)))}
      remark={remarks.filter(Boolean).join(' ')}
      tools={
        selected.size > 0 && (
          <button type="button" onClick={() => changeView(viewOf([...selected]))}>
            Go to selected
          </button>
        )
      }
    />
  );
}
