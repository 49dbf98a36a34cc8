import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import type { FileSelection, JobDetails } from '../../contract';
import { useSite, useUser } from '../service/archive';
import { address, getJson, posting } from '../service/http';
import { Code } from '../site/code';
import { cellText, counted, formatBytes } from '../site/format';
import { Loaded } from '../site/states';
import type { Linked } from './linked';
import { snippets } from './snippets';

const LABELS: Readonly<Record<string, string>> = {
  votable: 'VOTable',
  'votable/b2': 'VOTable, binary',
  parquet: 'Parquet',
};

export function Downloads({ job, rows, shown, selected }: Linked & { job: JobDetails }): ReactNode {
  const site = useSite().data;
  const code = Object.entries(snippets(job, location.origin, Boolean(useUser().data)));
  const column = job.columns.findIndex(({ name }) => name === job.files?.column);
  const chosen = selected.size > 0 ? [...selected] : shown;
  const paths = [...new Set(chosen.map((row) => cellText(rows[row]?.[column])).filter(Boolean))];
  return (
    <>
      <h3>The table: all {counted(job.rowCount, 'row')}</h3>
      <div className="bar start">
        {site?.formats.map(({ name, extension }) => (
          <a
            key={name}
            className="button"
            href={address(`/tap/async/${job.id}/results/result`, { format: name })}
            download={`result.${extension}`}
          >
            {LABELS[name] ?? name.toUpperCase()}
          </a>
        ))}
        <a className="button" href={`/api/jobs/${job.id}/spreadsheet`} download="result.csv">
          CSV for spreadsheets
        </a>
      </div>
      <small>
        In the CSV for spreadsheets, text that could be taken for a formula gets an apostrophe in
        front.
      </small>
      {job.files && site && (
        <>
          <h3>
            The files of{' '}
            {selected.size > 0
              ? counted(selected.size, 'selected row')
              : `the ${counted(shown.length, 'row')} on this page`}
          </h3>
          {paths.length === 0 || paths.length > site.maxFiles ? (
            <p className="notice">Select from 1 to {counted(site.maxFiles, 'file')}.</p>
          ) : (
            <Frames url={`/files/${encodeURIComponent(job.files.table)}`} list={paths.join('\n')} />
          )}
        </>
      )}
      <h3>This query in your own code</h3>
      <Tabs>
        <TabList aria-label="Client">
          {code.map(([client]) => (
            <Tab key={client} id={client}>
              {client}
            </Tab>
          ))}
        </TabList>
        {code.map(([client, text]) => (
          <TabPanel key={client} id={client}>
            <Code label={`Code for ${client}`}>{text}</Code>
          </TabPanel>
        ))}
      </Tabs>
      {job.uploads.length > 0 && (
        <small>
          It reads each uploaded table from a VOTable of that name. A target list has the columns n,
          target, ra and dec.
        </small>
      )}
    </>
  );
}

/** A form, so that the browser streams the ZIP to disk. */
function Frames({ url, list }: { url: string; list: string }): ReactNode {
  const selection = useQuery({
    queryKey: ['selection', url, list],
    queryFn: () => getJson<FileSelection>(url, posting({ file: list, format: 'json' })),
    gcTime: 0,
  });
  return (
    <Loaded query={selection} waiting="Adding up their sizes…">
      {({ files, missing }) => (
        <form method="post" action={url} className="stack">
          <input type="hidden" name="file" value={list} />
          <p>
            <strong>
              {counted(files.length, 'file')},{' '}
              {formatBytes(files.reduce((sum, { size }) => sum + size, 0))}
            </strong>
            {missing.length > 0 && (
              <span className="muted">
                {' '}
                · {missing.length.toLocaleString('en')} more not in the archive
              </span>
            )}
          </p>
          <fieldset className="bar start" disabled={files.length === 0}>
            <button name="format" value="zip" className="primary">
              ZIP
            </button>
            <button name="format" value="curl">
              curl script
            </button>
            <button name="format" value="urls">
              List of URLs
            </button>
          </fieldset>
        </form>
      )}
    </Loaded>
  );
}
