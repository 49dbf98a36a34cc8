'use client';

import { useQueries, useQuery } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import { useRouter, useSearchParams } from 'next/navigation';
import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import type { TableList } from '../../contract';
import { Run, showRun } from '../results/run';
import { holdsData, useTables } from '../service/archive';
import { getJob } from '../service/jobs';
import { uploadsOf } from '../service/kept-files';
import type { NewJob } from '../service/tap';
import { Choice, TextField } from '../site/field';
import { Empty, Loaded, Problem, Waiting } from '../site/states';
import { setDraftAside, useAllDrafts, useDraft } from '../site/use-draft';
import { editorAddressFor, fromAddress, toAddress, type Draft } from './address';
import type { EditorHandle } from './editor';
import { TableBrowser } from './table-browser';
import { UploadFields } from './upload-fields';
import {
  describeUpload,
  editorUploads,
  isCalled,
  removeUpload,
  uploadsNamedIn,
  useUploads,
} from './uploads';

const Editor = dynamic(() => import('./editor'), {
  ssr: false,
  loading: () => <div className="editor" />,
});
const Warnings = dynamic(() => import('./warnings'), { ssr: false });

const MAX_DRAFTS = 20;

export function QueryPage(): ReactNode {
  const job = useSearchParams().get('edit');
  const tables = useTables();
  if (job !== null) return <OpenJob id={job} />;
  return (
    <Loaded query={tables} waiting="Loading the tables…">
      {(list) => <Workspace list={list} />}
    </Loaded>
  );
}

/** Takes a job's query, name, MAXREC and uploads into the editor. */
function OpenJob({ id }: { id: string }): ReactNode {
  const router = useRouter();
  const { data: editor, error } = useQuery({
    queryKey: ['edit', id],
    async queryFn() {
      const job = await getJob(id);
      const { uploads, missing } = await uploadsOf(job);
      // Another file of that name must not stand in for the job's own.
      for (const name of missing) await removeUpload(name);
      return editorAddressFor({ ...job, name: job.runId, uploads });
    },
    gcTime: 0,
  });
  useEffect(() => {
    if (editor) router.replace(editor);
  }, [editor, router]);
  if (!error) return <Waiting>Loading the query…</Waiting>;
  return (
    <Problem error={error}>
      <button type="button" onClick={() => router.replace('/query')}>
        Open the editor
      </button>
    </Problem>
  );
}

async function toJob({ adql, name, maxrec }: Draft): Promise<NewJob> {
  if (!adql.trim())
    throw new Error('This query was too long for a link, and stayed in its own tab.');
  const all = await editorUploads();
  const uploads = uploadsNamedIn(adql).map((wanted) => {
    const upload = all.find((candidate) => isCalled(candidate, wanted));
    if (!upload) throw new Error(`The query reads TAP_UPLOAD.${wanted}. Choose its file above.`);
    return upload;
  });
  return { query: adql, uploads, name: name.trim(), maxRows: maxrec.replace(/[\s,]/g, '') };
}

function Workspace({ list }: { list: TableList }): ReactNode {
  const given = fromAddress(useSearchParams());
  const [draft, setDraft] = useDraft(fromAddress);
  const change = (changes: Partial<Draft>): void => setDraft((old) => ({ ...old, ...changes }));
  const editor = useRef<EditorHandle>(null);
  const uploads = useUploads().data;
  const uploaded = useQueries({
    queries: (uploads ?? []).map((upload) => ({
      queryKey: ['upload', upload.name, upload.file.lastModified],
      queryFn: () => describeUpload(upload),
    })),
    combine: (all) => ({
      tables: all.flatMap(({ data }) => data ?? []),
      error: all.find(({ error }) => error)?.error,
    }),
  });
  const known = useMemo(() => {
    const own = list.tables.toSorted((a, b) => Number(holdsData(b)) - Number(holdsData(a)));
    return { ...list, tables: [...uploaded.tables, ...own] };
  }, [list, uploaded.tables]);
  const run = (adql: string): void => {
    if (adql.trim()) showRun(toAddress({ ...draft, adql }));
  };
  const open = (adql: string): void => {
    setDraftAside();
    change({ adql });
  };

  return (
    <div className="page wide">
      <h1 className="unseen">ADQL</h1>
      <div className="desk">
        <section className="panel" aria-label="Query">
          <Editor
            handle={editor}
            text={draft.adql}
            known={known}
            onChange={(adql) => change({ adql })}
            onRun={run}
          />
          <div className="bar start settings">
            <button
              type="button"
              className="primary"
              disabled={!draft.adql.trim()}
              onClick={() => run(draft.adql)}
            >
              Run <kbd>Ctrl ↵</kbd>
            </button>
            <TextField
              label="Name of the job"
              hideLabel
              placeholder="Name of the job"
              maxLength={256}
              value={draft.name}
              onChange={(name) => change({ name })}
            />
            <TextField
              label="Most rows (MAXREC)"
              hideLabel
              placeholder="Most rows"
              inputMode="numeric"
              value={draft.maxrec}
              onChange={(maxrec) => change({ maxrec })}
            />
            <Starters list={list} current={draft.adql} onOpen={open} />
            {uploads && <UploadFields uploads={uploads} query={draft.adql} />}
          </div>
          <Problem error={uploaded.error} />
        </section>
        <TableBrowser tables={known.tables} onInsert={(text) => editor.current?.insert(text)} />
      </div>
      <Run prepare={() => toJob(given)} caveats={<Warnings query={given.adql} known={known} />}>
        <Empty title="Write a query, or pick an example">
          <p>
            Tab completes a name, and mistakes are underlined as you type. Each run is a job that
            you can come back to.
          </p>
        </Empty>
      </Run>
    </div>
  );
}

interface StartersProps {
  readonly list: TableList;
  readonly current: string;
  readonly onOpen: (adql: string) => void;
}

/** The tables' examples, and what was typed and never run before a link or an example took its place. */
function Starters({ list, current, onOpen }: StartersProps): ReactNode {
  const examples = new Map(
    list.tables.flatMap((table) => table.examples.map(({ name, query }) => [query, name] as const)),
  );
  const texts = new Set((useAllDrafts() as Draft[]).map(({ adql }) => adql));
  const drafts = [...texts]
    .filter((adql) => adql.trim() && adql !== current && !examples.has(adql))
    .slice(0, MAX_DRAFTS)
    .map((adql) => [adql, adql.replace(/\s+/g, ' ').slice(0, 80)] as const);
  const menu = (label: string, options: readonly (readonly [string, string])[]): ReactNode =>
    options.length > 0 && (
      <Choice
        label={label}
        hideLabel
        value=""
        options={[['', label], ...options]}
        onChange={onOpen}
      />
    );
  return (
    <>
      {menu('Examples', [...examples])}
      {menu('Earlier drafts', drafts)}
    </>
  );
}
