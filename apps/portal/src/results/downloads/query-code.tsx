import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import type { JobDetails } from '../../../contract';
import { serviceUrl } from '../../service/base-path';
import { uploadsOf } from '../../service/kept-files';
import { Code } from '../../site/code';
import { formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { saveBlob } from '../saving';
import { snippets, type CodeUpload } from './snippets';

/** A longer upload would bury the code. */
const MAX_CARRIED_BYTES = 20_000;

interface KeptUpload extends CodeUpload {
  readonly file: File | undefined;
}

async function describeUploads(job: JobDetails): Promise<KeptUpload[]> {
  const { uploads } = await uploadsOf(job);
  return Promise.all(
    job.uploads.map(async (name) => {
      const file = uploads.find((upload) => upload.name === name)?.file;
      // The user's own file name could mean something to a shell.
      const extension = /(\.\w{1,8})?(\.gz)?$/.exec(file?.name ?? '.vot')?.[0] ?? '';
      const text = file && file.size <= MAX_CARRIED_BYTES ? await file.text() : undefined;
      const isPlain = text !== undefined && !/\uFFFD|(?![\t\r\n])\p{Cc}/u.test(text);
      return { name, fileName: name + extension, file, text: isPlain ? text : undefined };
    }),
  );
}

/** The job's query as code for other clients, with all that the code needs. */
export function QueryCode({ job }: { job: JobDetails }): ReactNode {
  const kept = useQuery({
    queryKey: ['code', job.id],
    queryFn: () => describeUploads(job),
    structuralSharing: false,
    gcTime: 0,
  });
  const needsToken = job.owner !== null;
  return (
    <>
      <h3>The whole query in your own code</h3>
      {needsToken && (
        <p className="muted">
          To see the rows that you see here, the code needs an API token.{' '}
          <Link href="/account">Make one under your name</Link>, and put it in the environment
          variable <code>ALMAGEST_TOKEN</code>.
        </p>
      )}
      <Loaded query={kept} waiting="Reading the uploads…">
        {(uploads) => {
          const code = snippets({ ...job, serviceUrl: serviceUrl(), uploads, needsToken });
          return (
            <>
              {uploads.map(
                (upload) =>
                  upload.text === undefined && <NeededFile key={upload.name} {...upload} />,
              )}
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
            </>
          );
        }}
      </Loaded>
    </>
  );
}

function NeededFile({ name, fileName, file }: KeptUpload): ReactNode {
  return (
    <div className="notice">
      <p>
        The code reads the table {name} from <code>{fileName}</code>, in the folder where it runs.
        {!file && ' This browser does not have that upload, so put your own file there.'}
      </p>
      {file && (
        <button type="button" onClick={() => saveBlob(file, fileName)}>
          Save {fileName} ({formatBytes(file.size)})
        </button>
      )}
    </div>
  );
}
