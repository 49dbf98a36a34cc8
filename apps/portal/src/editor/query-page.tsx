'use client';

import { useQuery } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import { useSearchParams } from 'next/navigation';
import { useMemo, useState, type ReactNode } from 'react';
import type { TableList } from '../../contract';
import { Run, showRun } from '../results/run';
import { useTables } from '../service/archive';
import { getJob } from '../service/jobs';
import type { Upload } from '../service/tap';
import { Choice, FileButton } from '../site/field';
import { Empty, Loaded, Problem } from '../site/states';
import { keepUploads, keptUploads } from './kept-uploads';
import { describeUpload, toUpload } from './uploads';

const Editor = dynamic(() => import('./editor'), {
  ssr: false,
  loading: () => <div className="editor" />,
});

/** A longer query waits in the tab's storage, since servers refuse long addresses. */
const MAX_ADDRESS_LENGTH = 6000;

export function QueryPage(): ReactNode {
  const parameters = useSearchParams();
  const [job, kept] = [parameters.get('edit'), parameters.get('kept')];
  const tables = useTables();
  const earlier = useQuery({
    queryKey: ['text', job],
    queryFn: async () => (await getJob(job ?? '')).query,
    enabled: job !== null,
  });
  return (
    <Loaded query={tables} waiting="Loading the tables…">
      {(list) => (
        <>
          <Problem error={earlier.error} />
          <Workspace
            list={list}
            given={
              earlier.data ?? (kept ? sessionStorage.getItem(kept) : parameters.get('adql')) ?? ''
            }
          />
        </>
      )}
    </Loaded>
  );
}

function addressOf(adql: string): URLSearchParams {
  if (adql.length <= MAX_ADDRESS_LENGTH) return new URLSearchParams({ adql });
  const kept = `query-${Date.now()}`;
  sessionStorage.setItem(kept, adql);
  return new URLSearchParams({ kept });
}

function Workspace({ list, given }: { list: TableList; given: string }): ReactNode {
  const [{ text, shownFor }, setDraft] = useState({ text: given, shownFor: given });
  if (shownFor !== given) setDraft({ text: given, shownFor: given });
  const setText = (typed: string): void => setDraft((draft) => ({ ...draft, text: typed }));
  const [uploads, setUploads] = useState(keptUploads);
  const changeUploads = (changed: readonly Upload[]): void => {
    keepUploads(changed);
    setUploads(changed);
  };
  const uploaded = useQuery({
    queryKey: ['uploads', uploads.map(({ name, file }) => [name, file.size, file.lastModified])],
    queryFn: () => Promise.all(uploads.map(describeUpload)),
  });
  const known = useMemo(
    () => ({ ...list, tables: [...list.tables, ...(uploaded.data ?? [])] }),
    [list, uploaded.data],
  );
  const examples = list.tables.flatMap((table) =>
    table.examples.map(({ name, query }) => [query, name] as const),
  );
  const run = (): void => {
    if (text.trim()) showRun(addressOf(text));
  };

  return (
    <div className="page wide">
      <h1 className="unseen">ADQL</h1>
      <section className="panel" aria-label="Query">
        <Editor text={text} known={known} onChange={setText} onRun={run} />
        <div className="bar start">
          <button type="button" className="primary" disabled={!text.trim()} onClick={run}>
            Run <kbd>Ctrl ↵</kbd>
          </button>
          <Choice
            label="Examples"
            hideLabel
            value=""
            options={[['', 'Examples'], ...new Map(examples)]}
            onChange={setText}
          />
          <FileButton
            label="Upload a table…"
            onFile={(file) => changeUploads([...uploads, toUpload(file, uploads)])}
          />
          {uploads.map((upload) => (
            <span key={upload.name} className="chip">
              <code>TAP_UPLOAD.{upload.name}</code>
              <button
                type="button"
                className="quiet small"
                aria-label={`Remove ${upload.name}`}
                onClick={() => changeUploads(uploads.filter((other) => other !== upload))}
              >
                ✕
              </button>
            </span>
          ))}
        </div>
        <Problem error={uploaded.error} />
      </section>
      <Run
        prepare={() =>
          Promise.resolve({ query: given, uploads: /tap_upload/i.test(given) ? uploads : [] })
        }
      >
        <Empty title="Write a query, or pick an example">
          <p>
            Names are completed, and mistakes underlined, as you type. Each run is a job that you
            can come back to.
          </p>
        </Empty>
      </Run>
    </div>
  );
}
