import { useState, type ReactNode } from 'react';
import type { UsageLine } from '../../contract/operator';
import { address } from '../service/http';
import { Choice } from '../site/field';
import { formatBytes } from '../site/format';
import { Bars } from './bars';
import { Section, Tally } from './parts';
import { periodsOf, SPANS } from './periods';
import { useWatched } from './watching';

type SpanName = keyof typeof SPANS;

const SPAN_CHOICES = Object.entries(SPANS).map(
  ([name, { label }]) => [name as SpanName, label] as const,
);

const whole = (count: number): string => count.toLocaleString('en');
const short = (count: number): string =>
  count.toLocaleString('en', { notation: count < 100_000 ? 'standard' : 'compact' });

const PLOTS: readonly [title: string, (line: UsageLine) => number, (value: number) => string][] = [
  ['Queries', ({ queries }) => queries, short],
  ['Rows', ({ rows }) => rows, short],
  ['Files', ({ files }) => files, short],
  ['Bytes', ({ resultBytes, fileBytes }) => resultBytes + fileBytes, formatBytes],
];

export function Usage(): ReactNode {
  const [span, setSpan] = useState<SpanName>('month');
  // Empty for the whole archive.
  const [table, setTable] = useState('');
  const periods = periodsOf(SPANS[span], new Date());
  const usage = useWatched<UsageLine[]>(
    address('usage', { by: SPANS[span].by, from: periods[0] ?? '' }),
    60,
  );
  const totals = (usage.data ?? []).filter(({ period }) => period === null);
  const names = new Set([...totals.map((line) => line.table ?? ''), table].filter(Boolean));
  const tables = ['', ...names].map((name) => [name, name || 'All tables'] as const);
  const controls = (
    <>
      <Choice label="Range" hideLabel value={span} options={SPAN_CHOICES} onChange={setSpan} />
      <Choice label="Table" hideLabel value={table} options={tables} onChange={setTable} />
    </>
  );
  return (
    <Section title="Usage" query={usage} controls={controls}>
      {(lines) => (
        <>
          <Plots periods={periods} lines={lines.filter((line) => (line.table ?? '') === table)} />
          {totals.length > 0 && <Totals lines={totals} />}
        </>
      )}
    </Section>
  );
}

function Plots({ periods, lines }: { periods: string[]; lines: UsageLine[] }): ReactNode {
  const byPeriod = new Map(lines.map((line) => [line.period, line]));
  return (
    <div className="charts">
      {PLOTS.map(([title, valueOf, format]) => {
        const bars = periods.map((period) => {
          const line = byPeriod.get(period);
          return { period, value: line ? valueOf(line) : 0 };
        });
        return <Bars key={title} title={title} bars={bars} format={format} />;
      })}
    </div>
  );
}

function Totals({ lines }: { lines: UsageLine[] }): ReactNode {
  const busiestFirst = lines.toSorted(
    (a, b) => Number(b.table === null) - Number(a.table === null) || b.queries - a.queries,
  );
  return (
    <Tally
      label="Usage by table"
      titles={['Table', 'Queries', 'Rows', 'Bytes of results', 'Files', 'Bytes of files']}
      rows={busiestFirst.map(({ table, queries, rows, resultBytes, files, fileBytes }) => [
        table ?? 'All tables',
        whole(queries),
        whole(rows),
        formatBytes(resultBytes),
        whole(files),
        formatBytes(fileBytes),
      ])}
    />
  );
}
