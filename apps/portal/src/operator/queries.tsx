import { useState, type ReactNode } from 'react';
import type { ActiveQuery, Activity } from '../../contract/operator';
import { promptly, request } from '../service/http';
import { Confirm } from '../site/confirm';
import { counted } from '../site/format';
import { onSingleClick } from '../site/use-action';
import { Section } from './parts';
import { formatAge, useWatched } from './watching';

export function Queries(): ReactNode {
  const activity = useWatched<Activity>('queries', 2);
  const [doomed, setDoomed] = useState<ActiveQuery>();
  const abort = async ({ id }: ActiveQuery): Promise<void> => {
    await request(`/api/operator/queries/${id}`, promptly({ method: 'DELETE' }));
    await activity.refetch();
  };
  return (
    <Section title="Queries" query={activity}>
      {({ queries, unlisted }) => (
        <>
          {queries.length === 0 ? (
            <p className="muted">No query runs or waits.</p>
          ) : (
            <ul className="active">
              {queries.map((query) => (
                <Entry key={query.id} query={query} onAbort={() => setDoomed(query)} />
              ))}
            </ul>
          )}
          {unlisted > 0 && <p className="muted">Not listed: {counted(unlisted, 'waiting job')}.</p>}
          {doomed && (
            <Confirm
              question={`Abort this query of ${doomed.caller}?`}
              verb="Abort"
              act={() => abort(doomed)}
              onClose={() => setDoomed(undefined)}
            >
              <pre>{doomed.text.slice(0, 300)}</pre>
              <p>It will not run again, and its caller is told that the operator ended it.</p>
            </Confirm>
          )}
        </>
      )}
    </Section>
  );
}

function Entry({ query, onAbort }: { query: ActiveQuery; onAbort: () => void }): ReactNode {
  const { id, caller, kind, state, seconds, text } = query;
  return (
    <li className="stack">
      <div className="bar">
        <p>
          <strong>{caller}</strong>{' '}
          <span className={state === 'waiting' ? 'badge' : 'badge executing'}>{state}</span>{' '}
          <span className="muted">
            {kind} · {formatAge(seconds)}
          </span>
        </p>
        <button type="button" className="small" onClick={onSingleClick(onAbort)}>
          Abort
        </button>
      </div>
      <details className="query">
        <summary>{text.slice(0, 200).trim() || 'No text'}</summary>
        <pre>{text}</pre>
        <small>{id}</small>
      </details>
    </li>
  );
}
