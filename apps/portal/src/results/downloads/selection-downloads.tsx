import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Companion, FileSelection } from '../../../contract';
import { useTableFiles } from '../../service/archive';
import { Tick } from '../../site/field';
import { counted, formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { findFiles, prepareFiles, totalSize, type Wanted } from '../frames/files';
import { describeNotFound } from '../frames/gaps';
import { useDownload } from '../use-download';

const FORMS = [
  { format: 'zip', label: 'ZIP', what: 'the ZIP' },
  { format: 'curl', label: 'curl script', what: 'the script' },
  { format: 'urls', label: 'List of URLs', what: 'the list' },
] as const;

/** Some files as a ZIP, a script or a list, perhaps with their calibrations and products. */
export function SelectionDownloads(named: Omit<Wanted, 'companions'>): ReactNode {
  const offered = useTableFiles(named.table)?.companions ?? [];
  const [companions, setCompanions] = useState<readonly Companion[]>([]);
  const wanted = { ...named, companions };
  const selection = useQuery({
    queryKey: ['selection', named.table, named.by, companions],
    queryFn: ({ signal }) => findFiles(wanted, signal),
    gcTime: 0,
  });
  const [download, status] = useDownload(companions);
  const start = ({ format, what }: (typeof FORMS)[number], expected: number): void =>
    download({
      what,
      prepare: (signal) =>
        prepareFiles(wanted, format, expected, signal).catch((error: unknown) => {
          if (!signal.aborted) void selection.refetch();
          throw error;
        }),
    });
  const tick = (name: Companion, isOn: boolean): void =>
    setCompanions(offered.filter((other) => (other === name ? isOn : companions.includes(other))));
  return (
    <>
      {offered.length > 0 && (
        <div className="bar start ticks">
          {offered.map((name) => (
            <Tick
              key={name}
              value={companions.includes(name)}
              onChange={(isOn) => tick(name, isOn)}
            >
              With {name}
            </Tick>
          ))}
        </div>
      )}
      <Loaded query={selection} waiting="Adding up their sizes…">
        {(found) => {
          const hasLinks = found.files.some(({ link }) => link);
          return (
            <>
              <Contents {...found} />
              <fieldset className="bar start" disabled={found.files.length === 0}>
                {FORMS.filter(({ format }) => format !== 'zip' || !hasLinks).map((form) => (
                  <button
                    key={form.format}
                    type="button"
                    onClick={() => start(form, found.files.length)}
                  >
                    {form.label}
                  </button>
                ))}
              </fieldset>
            </>
          );
        }}
      </Loaded>
      {status}
    </>
  );
}

function Contents({ files, missing, associations }: FileSelection): ReactNode {
  const links = files.filter(({ link }) => link).length;
  const notFound = describeNotFound(associations ?? []);
  const remarks = [
    associations && `for ${counted(associations.length, 'frame')}`,
    missing.length > 0 && `the archive lacks ${counted(missing.length, 'file')} that they name`,
    links > 0 &&
      `${links < files.length ? `${links.toLocaleString('en')} ` : ''}in another archive, so there is no ZIP`,
  ];
  return (
    <>
      <p>
        <strong>
          {counted(files.length, 'file')}
          {links === 0 && `, ${formatBytes(totalSize(files))}`}
        </strong>
        <span className="muted">
          {remarks.map((remark) => (remark ? ` · ${remark}` : '')).join('')}
        </span>
      </p>
      {notFound && <p className="notice">Not found: {notFound}.</p>}
    </>
  );
}
