import dynamic from 'next/dynamic';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import type { Row } from '../service/tap';
import { Tick } from '../site/field';
import { counted, formatSeconds, isNumeric, isTime } from '../site/format';
import { Sheet } from '../site/sheet';
import { Downloads } from './downloads';
import { Grid } from './grid';
import type { Linked } from './linked';
import { filterRows, sortRows, type Filters, type Sort } from './ordering';
import { RowDetails } from './row-details';

const loading = (): ReactNode => <div className="panel view" />;
const ResultSky = dynamic(() => import('./result-sky'), { loading });
const Plots = dynamic(() => import('./plots'), { loading });

/** A result's rows in linked views. */
export default function Explorer({
  job,
  rows,
}: {
  job: JobDetails;
  rows: readonly Row[];
}): ReactNode {
  const { columns, position } = job;
  const [sort, setSort] = useState<Sort>();
  const [filters, setFilters] = useState<Filters>({});
  const [selected, setSelected] = useState<ReadonlySet<number>>(new Set());
  const [onlySelected, setOnlySelected] = useState(false);
  const [sheet, setSheet] = useState<'downloads' | number>();
  const applied = useDeferredValue(filters);
  const shown = useMemo(() => filterRows(rows, columns, applied), [rows, columns, applied]);
  const sorted = useMemo(() => sortRows(shown, rows, columns, sort), [shown, rows, columns, sort]);
  const listed =
    onlySelected && selected.size > 0 ? sorted.filter((row) => selected.has(row)) : sorted;
  const linked: Linked = {
    columns,
    rows,
    shown,
    selected,
    select: (chosen) => setSelected(new Set(chosen)),
  };
  const canPlot = rows.length > 1 && columns.some((column) => isNumeric(column) || isTime(column));
  const close = (): void => setSheet(undefined);

  return (
    <>
      <div className="bar">
        <p role="status">
          <strong>{counted(job.rowCount, 'row')}</strong>
          <span className="muted">
            {` · ${counted(columns.length, 'column')} · ${formatSeconds(job.seconds ?? 0)}`}
            {shown.length < rows.length &&
              ` · ${shown.length.toLocaleString('en')} pass the filters`}
            {selected.size > 0 && ` · ${selected.size.toLocaleString('en')} selected`}
          </span>
        </p>
        <div className="bar">
          {selected.size > 0 && (
            <Tick value={onlySelected} onChange={setOnlySelected}>
              Only selected
            </Tick>
          )}
          {selected.size > 0 && (
            <button type="button" onClick={() => linked.select([])}>
              Clear
            </button>
          )}
          <button type="button" className="primary" onClick={() => setSheet('downloads')}>
            Download…
          </button>
        </div>
      </div>
      {job.overflowed && (
        <p className="notice">
          More rows match: the result was cut at the limit of {counted(job.rowCount, 'row')}. Narrow
          the search to get them all.
        </p>
      )}
      {rows.length < job.rowCount && (
        <p className="notice">
          This page holds the first {counted(rows.length, 'row')}. Sorting, filters and plots use
          only those; a download has all {job.rowCount.toLocaleString('en')}.
        </p>
      )}
      {(position ?? canPlot) && (
        <div className="views">
          {position && <ResultSky {...linked} position={position} query={job.query} />}
          {canPlot && <Plots {...linked} position={position} />}
        </div>
      )}
      <Grid
        {...linked}
        shown={listed}
        sort={sort}
        onSort={setSort}
        filters={filters}
        onFilters={setFilters}
        onOpen={setSheet}
      />
      {sheet === 'downloads' && (
        <Sheet title="Download" onClose={close}>
          <Downloads job={job} {...linked} />
        </Sheet>
      )}
      {typeof sheet === 'number' && (
        <Sheet title={`Row ${sheet + 1}`} onClose={close}>
          <RowDetails job={job} row={rows[sheet] ?? []} />
        </Sheet>
      )}
    </>
  );
}
