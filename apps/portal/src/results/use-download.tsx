import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { formatBytes } from '../site/format';
import { Problem } from '../site/states';
import { save, saveBlob } from './saving';

/** What the browser is to fetch, once it is known to be there. */
export interface Ready {
  readonly path: string;
  readonly fields?: FormData;
  readonly size?: number;
}

/** A file that the page has fetched itself. */
export interface Held {
  readonly blob: Blob;
  readonly name: string;
  readonly size: number;
}

interface Download {
  /** Such as "the FITS file". */
  readonly what: string;
  readonly prepare: (signal: AbortSignal) => Promise<Ready | Held>;
}

/**
 * Starts downloads, and gives a line that says how the latest is doing. Unmounting cancels those that wait.
 * `choices` is the state of the form that they are made from. When it changes, an earlier outcome is no longer shown.
 */
export function useDownload(
  choices?: unknown,
): [start: (download: Download) => void, status: ReactNode] {
  const waiting = useRef<AbortController>(undefined);
  // Not the mutation's own error: an earlier download may fail, or the browser's own request.
  const [failure, setFailure] = useState<Error>();
  const { mutate, reset, isPending, data, variables } = useMutation({
    async mutationFn({ prepare }: Download) {
      setFailure(undefined);
      const ready = await prepare((waiting.current ??= new AbortController()).signal);
      if ('blob' in ready) saveBlob(ready.blob, ready.name);
      else save(ready.path, setFailure, ready.fields);
      return { size: ready.size };
    },
    onError: (error) => error.name === 'AbortError' || setFailure(error),
  });
  const stopWaiting = (): void => {
    waiting.current?.abort();
    waiting.current = undefined;
  };
  useEffect(() => stopWaiting, []);

  const [lastChange, setLastChange] = useState({ choices, outdated: data });
  if (lastChange.choices !== choices) {
    setLastChange({ choices, outdated: data });
    setFailure(undefined);
  }

  const status = failure ? (
    <Problem error={`The download failed. ${failure.message}`} />
  ) : (
    <div className="progress" role="status">
      {isPending && (
        <>
          <span className="spinner" />
          Preparing {variables.what}… Keep this open.
          <button
            type="button"
            className="small"
            onClick={() => {
              reset();
              stopWaiting();
            }}
          >
            Cancel
          </button>
        </>
      )}
      {data &&
        data !== lastChange.outdated &&
        `Your browser is saving ${variables.what}${data.size ? ` (${formatBytes(data.size)})` : ''}.`}
    </div>
  );
  return [mutate, status];
}
