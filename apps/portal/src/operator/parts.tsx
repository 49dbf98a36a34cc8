import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Loaded, Problem } from '../site/states';

interface SectionProps<Data> {
  readonly title: string;
  readonly query: UseQueryResult<Data>;
  readonly controls?: ReactNode;
  readonly children: (data: Data) => ReactNode;
}

export function Section<Data>({ title, query, controls, children }: SectionProps<Data>): ReactNode {
  const isStale = query.data !== undefined && query.error !== null;
  return (
    <section className="panel" aria-label={title}>
      <div className="bar start">
        <h2>{title}</h2>
        {controls}
      </div>
      <Problem error={isStale ? `These figures are out of date. ${query.error.message}` : null} />
      <Loaded query={query} waiting="Loading…">
        {children}
      </Loaded>
    </section>
  );
}

export function Figures({ values }: { values: Readonly<Record<string, string>> }): ReactNode {
  return (
    <dl className="figures">
      {Object.entries(values).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface TallyProps {
  readonly label: string;
  readonly titles: readonly string[];
  /** The first cell of each names it. */
  readonly rows: readonly (readonly string[])[];
}

/** A table of names with their figures. */
export function Tally({ label, titles, rows }: TallyProps): ReactNode {
  return (
    <div className="tally" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {titles.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {cells.map((cell, index) => (
                <td key={titles[index + 1]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
