import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ServiceError } from '../../service/http';
import { fetchView } from './files';

/** Long enough to scroll back, and short enough that browsing a large result does not fill the memory. */
const KEEP_MILLISECONDS = 60_000;

const REASONS: Readonly<Record<number, string>> = {
  400: 'This file has no preview.',
  404: 'The file is not in the archive.',
};

/** Unlike an object URL, a data URL needs nobody to release it. */
function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

export function Preview({ table, file }: { table: string; file: string }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ['preview', table, file],
    queryFn: async ({ signal }) => dataUrlOf(await fetchView(table, file, 'preview', signal)),
    enabled: file !== '',
    gcTime: KEEP_MILLISECONDS,
  });
  const client = useQueryClient();
  // What made this one fail has most likely done the same to its neighbours.
  const retryAll = (): void =>
    void client.refetchQueries({
      queryKey: ['preview'],
      type: 'active',
      predicate: ({ state }) => state.status === 'error',
    });
  if (data) return <img className="preview" src={data} alt="Preview of the frame" />;
  const reason = error instanceof ServiceError ? REASONS[error.status] : undefined;
  return (
    <div className="preview">
      {file === '' && 'This row names no file.'}
      {reason ?? error?.message}
      {error && !reason && (
        <button type="button" className="small" onClick={retryAll}>
          Try again
        </button>
      )}
    </div>
  );
}
