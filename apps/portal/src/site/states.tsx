import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';

export function Waiting({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="state" role="status">
      <span className="spinner" />
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Problem({
  error,
  children,
}: {
  error: Error | string | null | undefined;
  children?: ReactNode;
}): ReactNode {
  return (
    error && (
      <div className="notice bad" role="alert">
        <p>{typeof error === 'string' ? error : error.message}</p>
        {children}
      </div>
    )
  );
}

interface LoadedProps<Data> {
  readonly query: UseQueryResult<Data>;
  readonly waiting: string;
  readonly children: (data: Data) => ReactNode;
}

/** Shows data once it is there, and until then why it is not. */
export function Loaded<Data>({ query, waiting, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Waiting>{waiting}</Waiting>;
  return (
    <Problem error={query.error}>
      <button type="button" onClick={() => void query.refetch()}>
        Try again
      </button>
    </Problem>
  );
}
