// A search that is refined keeps what the user did to its result. Columns are matched by name.

import { useLayoutEffect } from 'react';
import type { JobDetails } from '../../contract';
import { getRows } from '../service/jobs';
import { keep, readKept } from '../service/kept';
import type { Row } from '../service/tap';
import { placesIn, sameRowsIn, shapeOf, type Places, type Shape } from './correspondence';
import type { LayoutChanges } from './grid/layout';
import type { Filters, Sort } from './ordering';
import type { PlotSettings } from './plots/axis';
import { quantitiesOf } from './plots/quantities';
import { keepRows, readRows } from './selection';
import { keyOf, type Part } from './view-state';

/** Says that a job has taken another's place on a page. */
export function noteSuccession(fromJobId: string, toJobId: string): void {
  // A run that failed or found nothing has not taken its inheritance, and passes it on.
  keep(keyOf(toJobId, 'follows'), readKept(keyOf(fromJobId, 'follows')) ?? fromJobId);
}

export function useInheritedView(job: JobDetails, rows: readonly Row[]): void {
  useLayoutEffect(() => {
    const earlier = readKept(keyOf(job.id, 'follows')) as string | undefined;
    const shape = shapeOf(job);
    keep(keyOf(job.id, 'follows'), undefined);
    keep(keyOf(job.id, 'shape'), shape);
    const old = earlier && (readKept(keyOf(earlier, 'shape')) as Shape | undefined);
    const places = old && placesIn(shape, old);
    if (!earlier || !places) return;
    inheritSettings(earlier, job, places);
    // The earlier job may be gone, and its selection with it.
    inheritSelection(earlier, job.id, rows, places).catch(() => undefined);
  }, [job, rows]);
}

function inheritSettings(earlier: string, { id, columns }: JobDetails, places: Places): void {
  const inherit = <Value>(part: Part, adapt: (old: Value) => Value | undefined): void => {
    const old = readKept(keyOf(earlier, part)) as Value | null | undefined;
    if (old) keep(keyOf(id, part), adapt(old));
  };
  const moved = <Value>(byColumn: Readonly<Record<number, Value>>): Record<number, Value> =>
    Object.fromEntries(
      [...places].flatMap(([from, to]) => (byColumn[from] ? [[to, byColumn[from]]] : [])),
    );
  inherit<Filters>('filters', moved);
  inherit<Sort>('sort', (sort) => {
    const column = places.get(sort.column);
    return column === undefined ? undefined : { ...sort, column };
  });
  inherit<LayoutChanges>('layout', ({ hidden, widths }) => {
    const stillHidden = hidden.flatMap((column) => places.get(column) ?? []);
    return {
      hidden: stillHidden.length < columns.length ? stillHidden : [],
      widths: moved(widths),
    };
  });
  inherit<PlotSettings>('plot', (plot) => {
    const known = quantitiesOf(columns).map(({ name }) => name);
    return [plot.x, plot.y].every((axis) => !axis || known.includes(axis.name)) ? plot : undefined;
  });
}

async function inheritSelection(
  earlier: string,
  id: string,
  rows: readonly Row[],
  places: Places,
): Promise<void> {
  const selected = readRows(earlier, 'selection');
  if (selected.size === 0) return;
  const found = sameRowsIn(rows, await getRows(earlier), selected, places);
  // A part of it would be a selection that nobody made, and the next download. So that is only offered.
  const isWhole = found.length === selected.size && readRows(id, 'selection').size === 0;
  keepRows(id, isWhole ? 'selection' : 'previous selection', found);
}
