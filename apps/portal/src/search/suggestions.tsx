import { useState, type ReactNode } from 'react';
import type { ColumnInfo, TableInfo } from '../../contract';
import type { ColumnStatistics } from '../../contract/statistics';
import { remarkOnNegatives } from '../conditions/angles';
import { useColumnStatistics } from '../service/statistics';
import { describeNulls, describeRange, describeSample } from '../tables/wording';
import { inList, takesList } from './operators';

const FIRST_VALUES = 6;

interface Props {
  readonly table: TableInfo;
  readonly column: ColumnInfo;
  readonly operator: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** What a column holds, below the field in which a value for it is typed. */
export function Suggestions({ table, column, ...field }: Props): ReactNode {
  const all = useColumnStatistics(table, column).data;
  const [statistics] = all?.columns ?? [];
  if (!all || !statistics) return null;
  const { range, values } = statistics;
  const facts = [
    range && !(values && column.type === 'text') && describeRange(column, range),
    describeNulls(statistics.nulls, all.rows),
    describeSample(all),
  ];
  return (
    <div className="suggestions">
      {statistics.nulls > 0 && ['<>', 'lacks', 'out'].includes(field.operator) && (
        <small className="warning">Rows in which {column.name} is empty are left out too.</small>
      )}
      {/^[<>]=?$/.test(field.operator) && Number(range?.[0]) < 0 && (
        <small className="warning">{remarkOnNegatives(column)}</small>
      )}
      {values && <Values {...field} statistics={statistics} />}
      <small>{facts.filter(Boolean).join(' · ')}</small>
    </div>
  );
}

interface ValuesProps extends Omit<Props, 'table' | 'column'> {
  readonly statistics: ColumnStatistics;
}

function Values({ statistics, operator, value, onChange }: ValuesProps): ReactNode {
  const { name, values = [], hasMoreValues } = statistics;
  const [showsAll, setShowsAll] = useState(false);
  // In a list, a suggestion completes the last value.
  const before = takesList(operator) ? value.slice(0, value.lastIndexOf(',') + 1) : '';
  const typed = value.slice(before.length).trim();
  const isKnown = values.some(([text]) => text === typed);
  const alike = values.filter(([text]) => text.toLowerCase().includes(typed.toLowerCase()));
  const offered = isKnown || alike.length === 0 ? values : alike;
  const pick = (text: string): void => {
    if (!takesList(operator)) return onChange(text);
    const start = isKnown ? `${value.trim()},` : before;
    onChange(`${start} ${inList(text)}`.trim());
  };
  return (
    <div className="bar start" role="group" aria-label={`Values of ${name}`}>
      {offered.slice(0, showsAll ? undefined : FIRST_VALUES).map(([text, rows]) => (
        <button key={text} type="button" className="small" onClick={() => pick(text)}>
          <span>{text}</span> <small>{rows.toLocaleString('en')}</small>
        </button>
      ))}
      {!showsAll && offered.length > FIRST_VALUES && (
        <button type="button" className="small quiet" onClick={() => setShowsAll(true)}>
          More…
        </button>
      )}
      {showsAll && hasMoreValues && <small>Only the most frequent are shown.</small>}
    </div>
  );
}
