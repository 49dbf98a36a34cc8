import type { VirtualItem } from '@tanstack/react-virtual';
import type { ReactNode } from 'react';
import type { ColumnInfo } from '../../contract';
import { isNumeric } from '../site/format';
import type { Filters, Sort } from './ordering';

export interface HeaderProps {
  readonly columns: readonly ColumnInfo[];
  readonly cells: readonly VirtualItem[];
  readonly sort: Sort | undefined;
  readonly onSort: (sort: Sort | undefined) => void;
  readonly filters: Filters;
  readonly onFilters: (filters: Filters) => void;
  readonly allSelected: boolean;
  readonly onSelectAll: (on: boolean) => void;
}

export function GridHeader({
  columns,
  cells,
  sort,
  onSort,
  filters,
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
      {cells.map(({ index, start: left, size: width }) => {
        const column = columns[index];
        const direction =
          sort?.column === index ? (sort.descending ? 'descending' : 'ascending') : undefined;
        const next =
          direction === 'descending'
            ? undefined
            : { column: index, descending: direction === 'ascending' };
        return (
          column && (
            <div
              key={index}
              role="columnheader"
              aria-colindex={index + 2}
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
                value={filters[index] ?? ''}
                onChange={({ target }) => onFilters({ ...filters, [index]: target.value })}
              />
            </div>
          )
        );
      })}
    </div>
  );
}
