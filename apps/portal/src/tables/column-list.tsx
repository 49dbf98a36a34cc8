import { formatName } from '@almagest/adql';
import { useState, type ReactNode } from 'react';
import type { ColumnInfo, TableInfo } from '../../contract';
import type { TableStatistics } from '../../contract/statistics';
import { useColumnStatistics, useEmptiness, useStatistics } from '../service/statistics';
import { TextField } from '../site/field';
import { findColumns } from '../site/find-columns';
import { counted } from '../site/format';
import { Empty, Problem } from '../site/states';
import { describeNulls, describeRange } from './wording';

const FIRST_VALUES = 4;

export function ColumnList({ table }: { table: TableInfo }): ReactNode {
  const [typed, setTyped] = useState('');
  const { data: statistics, error } = useStatistics(table);
  const isEmpty = useEmptiness(table);
  // The table's own order stays until something is looked for.
  const shown = typed.trim() ? findColumns(table.columns, typed, isEmpty) : table.columns;
  return (
    <>
      <TextField
        label="Find a column"
        hideLabel
        type="search"
        placeholder="Find a column by name or meaning"
        value={typed}
        onChange={setTyped}
      />
      <Problem error={error && `The columns’ values could not be worked out. ${error.message}`} />
      {statistics?.isPartial && (
        <p className="notice">
          The values below are those of the first {counted(statistics.rows, 'row')}. Other rows may
          differ.
        </p>
      )}
      <div className="panel listing" tabIndex={0} role="region" aria-label="Columns">
        <table>
          <thead>
            <tr>
              {['Column', 'Type', 'Description', 'Values'].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((column) => (
              <tr key={column.name}>
                <th scope="row">
                  <code>{formatName(column.name)}</code>{' '}
                  {column.indexed && <span className="badge">indexed</span>}
                </th>
                <td>
                  {column.type} <span className="muted">{column.unit}</span>
                </td>
                <td className="prose">
                  {column.description} <small>{column.ucd}</small>
                </td>
                <td className="prose">
                  {statistics ? (
                    <Values table={table} column={column} first={statistics} />
                  ) : (
                    !error && '…'
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <Empty title="No column matches" />}
      </div>
    </>
  );
}

interface ValuesProps {
  readonly table: TableInfo;
  readonly column: ColumnInfo;
  /** Perhaps only of the table's first rows. */
  readonly first: TableStatistics;
}

function Values({ table, column, first }: ValuesProps): ReactNode {
  const [[showsAll, setShowsAll], [inFull, setInFull]] = [useState(false), useState(false)];
  const full = useColumnStatistics(table, column, { inFull: true, enabled: inFull });
  const { rows, isPartial, columns } = full.data ?? first;
  const statistics = columns.find(({ name }) => name === column.name);
  if (!statistics) return null;
  const { values = [], range, nulls, hasMoreValues } = statistics;
  const link = (label: string, onClick: () => void): ReactNode => (
    <button type="button" className="link" onClick={onClick}>
      {label}
    </button>
  );
  return (
    <>
      {values.slice(0, showsAll ? undefined : FIRST_VALUES).map(([value, count]) => (
        <span key={value} className="value">
          <code>{value}</code> <small>{count.toLocaleString('en')}</small>
        </span>
      ))}
      {values.length === 0 && range && <code>{describeRange(column, range)}</code>}{' '}
      {!showsAll && values.length > FIRST_VALUES
        ? link(`${hasMoreValues ? 'over ' : ''}${values.length - FIRST_VALUES} more`, () =>
            setShowsAll(true),
          )
        : hasMoreValues && <small>and others</small>}
      <small className="nulls">
        {describeNulls(nulls, rows)}
        {full.data && ', of all rows'}{' '}
        {isPartial &&
          (full.isFetching
            ? 'Reading…'
            : link('Read all rows', () => (inFull ? void full.refetch() : setInFull(true))))}
      </small>
      <Problem error={full.error} />
    </>
  );
}
