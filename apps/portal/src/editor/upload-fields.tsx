import { formatName } from '@almagest/adql';
import type { ReactNode } from 'react';
import type { Upload } from '../service/kept-files';
import { FileButton } from '../site/field';
import { formatBytes } from '../site/format';
import { Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { UploadRequest } from '../targets/upload-request';
import { addChosenFile, isCalled, nameFor, removeUpload, uploadsNamedIn } from './uploads';

interface Props {
  readonly uploads: readonly Upload[];
  readonly query: string;
}

/** The editor's uploaded tables. It asks for the file of one that the query names and that is not there. */
export function UploadFields({ uploads, query }: Props): ReactNode {
  const add = useAction(async ({ name, file }: Upload) => {
    const isReplaced = uploads.some((upload) => isCalled(upload, name));
    await addChosenFile({ name, file });
    return isReplaced ? `${file.name} has replaced the earlier ${name}.` : '';
  });
  // A name that is still being typed is not missing.
  const missing = uploadsNamedIn(query).filter(
    (name) => !uploads.some((upload) => upload.name.toLowerCase().startsWith(name)),
  );
  return (
    <>
      <FileButton
        label="Upload a table…"
        onFile={(file) => add.start({ name: nameFor(file), file })}
      />
      {uploads.map(({ name, file }) => (
        <span key={name} className="chip" title={`${file.name}, ${formatBytes(file.size)}`}>
          <code>TAP_UPLOAD.{formatName(name)}</code>
          <button
            type="button"
            className="quiet small"
            aria-label={`Remove ${name}`}
            onClick={() => void removeUpload(name)}
          >
            ✕
          </button>
        </span>
      ))}
      {missing.map((name) => (
        <UploadRequest
          key={name}
          name={name}
          query={query}
          label={`Choose the file for ${name}…`}
          onFile={(file) => add.start({ name, file })}
        />
      ))}
      {add.outcome && <small role="status">{add.outcome}</small>}
      <Problem error={add.error} />
    </>
  );
}
