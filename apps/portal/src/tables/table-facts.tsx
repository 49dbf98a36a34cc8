import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import type { Holding } from '../../contract/statistics';
import { counted } from '../site/format';
import { describeTimeSpan } from './wording';

interface Props {
  readonly table: TableInfo;
  readonly holding: Holding | undefined;
}

/** A table's size and span of time. */
export function TableFacts({ table, holding }: Props): ReactNode {
  const rows = holding?.rows ?? table.rowCount;
  const isEstimate = table.isEstimate && (holding?.isPartial ?? true);
  // Of a large table with an embargo, only the number of public rows is known.
  const whose = !table.hasEmbargo
    ? ''
    : holding?.isPartial
      ? ' that are public'
      : ' that you may see';
  const time = table.columns.find(({ name }) => name === holding?.time?.column);
  const facts = [
    rows !== undefined && `${isEstimate ? 'about ' : ''}${counted(rows, 'row')}${whose}`,
    counted(table.columns.length, 'column'),
    table.fileColumn && 'with files',
    time && holding?.time && describeTimeSpan(time, holding.time.range),
  ];
  return (
    <p className="muted facts">
      {facts.filter(Boolean).map((fact, index, all) => (
        <span key={index}>
          {fact}
          {index < all.length - 1 && ' · '}
        </span>
      ))}
    </p>
  );
}
