import type { VirtualItem } from '@tanstack/react-virtual';
import type { ReactNode } from 'react';
import type { ColumnInfo } from '../../../contract';
import { isNumeric } from '../../site/format';
import { withPastedList } from '../../site/pasting';
import type { ColumnFilter, Filters, Sort } from '../ordering';
import { noteIdOf } from './filter-list';
import type { ColumnLayout } from './layout';
import { Resizer } from './resizer';

export interface HeaderProps {
  readonly columns: readonly ColumnInfo[];
  readonly cells: readonly VirtualItem[];
  readonly layout: ColumnLayout;
  /** The column that the user has just looked for. */
  readonly sought: number | undefined;
  readonly sort: Sort | null;
  readonly onSort: (sort: Sort | null) => void;
  readonly filters: Filters;
  readonly readings: readonly ColumnFilter[];
  readonly onFilters: (filters: Filters) => void;
  readonly allSelected: boolean;
  readonly onSelectAll: (on: boolean) => void;
}

export function GridHeader({
  columns,
  cells,
  layout,
  sought,
  sort,
  onSort,
  filters,
  readings,
  onFilters,
  allSelected,
  onSelectAll,
}: HeaderProps): ReactNode {
  return (
    <div role="row" className="heads" aria-rowindex={1}>
      <div role="columnheader" className="gutter" aria-colindex={1}>
        <label className="tick">
          <input
            type="checkbox"
            checked={allSelected}
            onChange={({ target }) => onSelectAll(target.checked)}
          />
          All
        </label>
      </div>
      {cells.map(({ index: place, start: left, size: width }) => {
        const index = layout.visible[place] ?? 0;
        const reading = readings.find((filter) => filter.index === index)?.reading;
        const column = columns[index];
        const direction =
          sort?.column === index ? (sort.descending ? 'descending' : 'ascending') : undefined;
        const next =
          direction === 'descending'
            ? null
            : { column: index, descending: direction === 'ascending' };
        return (
          column && (
            <div
              key={index}
              role="columnheader"
              aria-colindex={place + 2}
              className={index === sought ? 'sought' : undefined}
              aria-sort={direction}
              style={{ left, width, textAlign: isNumeric(column) ? 'right' : 'left' }}
            >
              <button type="button" title={column.description} onClick={() => onSort(next)}>
                <strong>{column.name}</strong>
                <small>{column.unit}</small>
              </button>
              <input
                aria-label={`Filter ${column.name}`}
                placeholder="Filter"
                autoCapitalize="off"
                spellCheck={false}
                aria-invalid={reading && 'problem' in reading}
                aria-describedby={reading && noteIdOf(index)}
                value={filters[index] ?? ''}
                onChange={({ target }) => onFilters({ ...filters, [index]: target.value })}
                onPaste={(event) => {
                  const list = withPastedList(event, (line) => `="${line}"`, ' |');
                  if (list !== undefined) onFilters({ ...filters, [index]: list });
                }}
              />
              <Resizer
                name={column.name}
                width={width}
                onResize={(wanted) => layout.resize(index, wanted)}
              />
            </div>
          )
        );
      })}
    </div>
  );
}
