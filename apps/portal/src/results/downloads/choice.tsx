import { useMemo, useState, type ReactNode } from 'react';
import type { JobDetails } from '../../../contract';
import type { Row } from '../../service/tap';
import { Tick } from '../../site/field';
import { counted } from '../../site/format';
import { numberList, scopesOf, usualScope, type Scope, type Screen } from './scopes';

export interface TakingProps {
  readonly job: JobDetails;
  readonly rows: readonly Row[];
  readonly screen: Screen;
  /** The columns that are not hidden. */
  readonly visible: readonly number[];
}

/** The rows and columns that the user is about to take. */
export interface Chosen {
  readonly scope: Scope;
  readonly columns: readonly number[];
  /** The same, as the service's parameters. */
  readonly fields: () => Record<string, string>;
}

/** Gives what is chosen, unless that is nothing, and the fields for choosing. */
export function useChoice({ job, screen, visible }: TakingProps): [Chosen | undefined, ReactNode] {
  const scopes = useMemo(() => scopesOf(screen), [screen]);
  const [kind, setKind] = useState<Scope['kind']>();
  const [withHidden, setWithHidden] = useState(false);
  const scope = scopes.find((candidate) => candidate.kind === kind) ?? usualScope(scopes);
  const columns = withHidden ? [...job.columns.keys()] : visible;
  const hidden = job.columns.length - visible.length;
  const isEmpty = !scope?.count || columns.length === 0;
  const fields = (): Record<string, string> => ({
    ...(scope?.rows && { rows: numberList(scope.rows) }),
    ...(columns.length < job.columns.length && { columns: numberList(columns) }),
  });
  return [
    isEmpty ? undefined : { scope, columns, fields },
    <fieldset key="choice" className="scopes">
      <legend className="unseen">Rows and columns</legend>
      {scopes.map(({ kind: own, label, note }) => (
        <label key={own} className="tick">
          <input
            type="radio"
            name="scope"
            checked={own === scope?.kind}
            onChange={() => setKind(own)}
          />
          <span>
            {label}
            {note && <span className="muted">, {note}</span>}
          </span>
        </label>
      ))}
      {hidden > 0 && (
        <Tick value={withHidden} onChange={setWithHidden}>
          Include the {counted(hidden, 'hidden column')}
        </Tick>
      )}
      {isEmpty && <p className="notice">This choice has no {scope?.count ? 'columns' : 'rows'}.</p>}
    </fieldset>,
  ];
}
