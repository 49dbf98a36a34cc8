import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Companion, FileSelection, FrameAssociations, SelectedFile } from '../../../contract';
import { useTableFiles } from '../../service/archive';
import { counted, formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { useDownload } from '../use-download';
import {
  findFiles,
  isStoredFits,
  nameIn,
  placeOf,
  prepareFiles,
  totalSize,
  type FileInTable,
  type Wanted,
} from './files';
import { describeGap } from './gaps';

type OnView = (file: FileInTable) => void;

/** A frame's calibrations and products, if its table has rules for them. */
export function Companions({ frame, onView }: { frame: FileInTable; onView: OnView }): ReactNode {
  const companions = useTableFiles(frame.table)?.companions ?? [];
  const wanted = { table: frame.table, by: { file: frame.path }, companions };
  const found = useQuery({
    queryKey: ['companions', wanted],
    queryFn: ({ signal }) => findFiles(wanted, signal),
    enabled: companions.length > 0,
    gcTime: 0,
  });
  if (companions.length === 0) return null;
  return (
    <Loaded query={found} waiting={`Looking for its ${companions.join(' and ')}…`}>
      {(selection) => {
        const [own] = selection.associations ?? [];
        return (
          own && (
            <>
              {companions.includes('calibrations') && <Calibrations {...own} onView={onView} />}
              {companions.includes('products') && <Products {...own} onView={onView} />}
              <DownloadTogether wanted={wanted} selection={selection} own={own} />
            </>
          )
        );
      }}
    </Loaded>
  );
}

function Calibrations({
  calibrations,
  notFound,
  onView,
}: FrameAssociations & { onView: OnView }): ReactNode {
  const kinds = [...new Set(calibrations.map(({ kind }) => kind))];
  return (
    <section className="companions" aria-label="Calibrations">
      <h3>Calibrations</h3>
      {notFound.length > 0 && <p className="notice">Not found: {notFound.join(', ')}.</p>}
      {kinds.length + notFound.length === 0 && (
        <p className="muted">The table’s rules ask for none for this frame.</p>
      )}
      {kinds.map((kind) => {
        const files = calibrations.filter((file) => file.kind === kind);
        return (
          <details key={kind}>
            <summary>
              {kind} <span className="muted">· {counted(files.length, 'file')}</span>
            </summary>
            <ul aria-label={kind}>
              {files.map((file) => (
                <Entry
                  key={`${file.url} ${file.through ?? ''}`}
                  file={file}
                  remark={describeGap(file.days, file.through ? nameIn(file.through) : 'the frame')}
                  onView={onView}
                />
              ))}
            </ul>
          </details>
        );
      })}
    </section>
  );
}

function Products({ products, onView }: FrameAssociations & { onView: OnView }): ReactNode {
  return (
    <section className="companions" aria-label="Products">
      <h3>Products</h3>
      {products.length === 0 && <p className="muted">The archive has none for this frame.</p>}
      <ul>
        {products.map((file) => (
          <Entry key={file.url} file={file} remark={`in ${file.table}`} onView={onView} />
        ))}
      </ul>
    </section>
  );
}

function Entry({
  file,
  remark,
  onView,
}: {
  file: SelectedFile;
  remark: string;
  onView: OnView;
}): ReactNode {
  const name = nameIn(file.path);
  const target = file.link
    ? { href: file.link, target: '_blank' }
    : { href: file.url, download: '' };
  return (
    <li>
      <a {...target} rel="noreferrer">
        <code>{name}</code>
      </a>
      <small>
        {remark}
        {!file.link && ` · ${formatBytes(file.size)}`}
      </small>
      {isStoredFits(file) && (
        <button
          type="button"
          className="small"
          aria-label={`View ${name}`}
          onClick={() => onView(placeOf(file))}
        >
          View
        </button>
      )}
    </li>
  );
}

interface TogetherProps {
  readonly wanted: Wanted;
  readonly selection: FileSelection;
  readonly own: FrameAssociations;
}

/** As a ZIP, or as a script if some of the files are in another archive. */
function DownloadTogether({ wanted, selection: { files }, own }: TogetherProps): ReactNode {
  const [download, status] = useDownload();
  const present: Companion[] = (wanted.companions ?? []).filter((name) => own[name].length > 0);
  if (present.length === 0) return null;
  const hasLinks = files.some(({ link }) => link);
  const [format, what] = hasLinks ? ['curl', 'the script'] : ['zip', 'the ZIP'];
  return (
    <>
      <button
        type="button"
        className="wrapping"
        onClick={() =>
          download({
            what,
            prepare: (signal) => prepareFiles(wanted, format, files.length, signal),
          })
        }
      >
        Download with its {present.join(' and ')} (
        {hasLinks ? 'curl script' : `ZIP, ${formatBytes(totalSize(files))}`})
      </button>
      {status}
    </>
  );
}
