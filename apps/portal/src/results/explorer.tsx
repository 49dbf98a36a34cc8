import dynamic from 'next/dynamic';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { useTableFiles } from '../service/archive';
import type { Row } from '../service/tap';
import { Tick } from '../site/field';
import { isNumeric, isTime } from '../site/format';
import { Sheet } from '../site/sheet';
import { Problem } from '../site/states';
import { Downloads } from './downloads/downloads';
import type { Screen } from './downloads/scopes';
import { useCopy } from './downloads/use-copy';
import { AddFiles } from './frames/add-files';
import { Wall } from './frames/wall';
import { ColumnList } from './grid/column-list';
import { FilterList } from './grid/filter-list';
import { Grid } from './grid/grid';
import { useLayout } from './grid/layout';
import type { Linked } from './linked';
import { filterRows, readFilters, sortRows, type Filters, type Sort } from './ordering';
import { RowDetails } from './row-details';
import { Sending } from './samp/sending';
import { useSelection } from './selection';
import { useInheritedView } from './succession';
import { Counts, Shortfalls } from './summary';
import { useViewState } from './view-state';

/** How long the page says that rows were copied. */
const REMARK_MILLISECONDS = 3000;

const loading = (): ReactNode => <div className="panel view" />;
const ResultSky = dynamic(() => import('./result-sky'), { loading });
const Plots = dynamic(() => import('./plots/plots'), { loading });

/** A result's rows in linked views. */
export default function Explorer({
  job,
  rows,
}: {
  job: JobDetails;
  rows: readonly Row[];
}): ReactNode {
  const { id, columns, position, footprint, files, rowCount } = job;
  useInheritedView(job, rows);
  const [sort, setSort] = useViewState<Sort | null>(id, 'sort', null);
  const [filters, setFilters] = useViewState<Filters>(id, 'filters', {});
  const [onlySelected, setOnlySelected] = useViewState(id, 'only selected', false);
  const [showsPreviews, setShowsPreviews] = useViewState(id, 'previews', false);
  const { selected, previous, select } = useSelection(id);
  const layout = useLayout(id, columns, rows);
  const [sheet, setSheet] = useState<'downloads' | 'sending' | 'columns' | number>();
  const [sought, setSought] = useState<{ column: number }>();
  const hasPreviews = !useTableFiles(files?.table)?.areLinks;
  const copy = useCopy({ columns, rows });

  const applied = useDeferredValue(filters);
  const readings = useMemo(() => readFilters(columns, rows, applied), [columns, rows, applied]);
  const shown = useMemo(() => filterRows(rows, readings), [rows, readings]);
  const ordered = useMemo(
    () => sortRows([...rows.keys()], rows, columns, sort),
    [rows, columns, sort],
  );
  const screen = useMemo((): Screen => {
    const passes = new Set(shown);
    const listed = ordered.filter((row) => passes.has(row));
    return { rowCount, ordered, listed, selected, isSorted: sort !== null };
  }, [rowCount, ordered, shown, selected, sort]);
  const inView =
    onlySelected && selected.size > 0
      ? screen.listed.filter((row) => selected.has(row))
      : screen.listed;

  const linked: Linked = { columns, rows, shown, selected, select };
  const taking = { job, rows, screen, visible: layout.visible };
  const hasSky = position !== undefined || footprint !== undefined;
  const canPlot = rows.length > 1 && columns.some((column) => isNumeric(column) || isTime(column));
  const close = (): void => setSheet(undefined);
  const goTo = (column: number): void => {
    setSought({ column });
    setShowsPreviews(false);
    close();
  };

  return (
    <>
      <div className="bar">
        <Counts job={job} screen={screen} remark={copy.data} />
        <div className="bar taking">
          {selected.size > 0 && (
            <>
              <Tick value={onlySelected} onChange={setOnlySelected}>
                Only selected
              </Tick>
              <button type="button" onClick={() => select([])}>
                Clear
              </button>
            </>
          )}
          <button type="button" title="To TOPCAT or Aladin" onClick={() => setSheet('sending')}>
            Send…
          </button>
          <button type="button" className="primary" onClick={() => setSheet('downloads')}>
            Download…
          </button>
        </div>
      </div>
      <Shortfalls job={job} heldRows={rows.length} />
      <Problem error={copy.error} />
      <div className="rows">
        <div className="bar">
          <FilterList
            filters={readings}
            onRemove={(column) => setFilters({ ...filters, [column]: '' })}
          />
          <div className="bar">
            {previous && (
              <button
                type="button"
                className="small"
                title="The rows that were selected before"
                onClick={() => select(previous)}
              >
                Reselect {previous.size.toLocaleString('en')}
              </button>
            )}
            {files ? (
              hasPreviews && (
                <button
                  type="button"
                  className="small"
                  aria-pressed={showsPreviews}
                  onClick={() => setShowsPreviews(!showsPreviews)}
                >
                  Previews
                </button>
              )
            ) : (
              <AddFiles job={job} />
            )}
            <button type="button" className="small" onClick={() => setSheet('columns')}>
              Columns…
            </button>
          </div>
        </div>
        {files && hasPreviews && showsPreviews ? (
          <Wall {...linked} shown={inView} files={files} onOpen={setSheet} />
        ) : (
          <Grid
            {...linked}
            shown={inView}
            layout={layout}
            sought={sought}
            sort={sort}
            onSort={setSort}
            filters={filters}
            readings={readings}
            onFilters={setFilters}
            onCopy={(chosen) =>
              copy.mutate(
                { rows: chosen, columns: layout.visible },
                { onSuccess: () => void setTimeout(copy.reset, REMARK_MILLISECONDS) },
              )
            }
            onOpen={setSheet}
          />
        )}
        {inView.length === 0 && (
          <p className="nothing">No {shown.length > 0 && 'selected '}row passes the filters.</p>
        )}
      </div>
      {(hasSky || canPlot) && (
        <div className="views">
          {hasSky && <ResultSky {...linked} job={job} />}
          {canPlot && <Plots {...linked} jobId={id} />}
        </div>
      )}
      {sheet === 'downloads' && (
        <Sheet title="Download" onClose={close}>
          <Downloads {...taking} />
        </Sheet>
      )}
      {sheet === 'sending' && (
        <Sheet title="TOPCAT and Aladin" onClose={close}>
          <Sending {...taking} />
        </Sheet>
      )}
      {sheet === 'columns' && (
        <Sheet title="Columns" onClose={close}>
          <ColumnList columns={columns} rows={rows} layout={layout} onGoTo={goTo} />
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
