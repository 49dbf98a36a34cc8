import { useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Upload } from '../service/kept-files';
import { Sheet } from '../site/sheet';
import { Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { ListField } from './list-field';
import { NO_CHOICES, resolving, type ListFields } from './list-reading';
import { toUpload } from './upload';

interface Props {
  /** Names are looked for in this table first. */
  readonly table: string;
  readonly onUpload: (upload: Upload) => void;
}

/** Asks for the list of a query that the form wrote. The query reads the form's table of it, and not the user's file. */
export function ListRequest({ table, onUpload }: Props): ReactNode {
  const client = useQueryClient();
  const [isOpen, setOpen] = useState(false);
  const [fields, setFields] = useState<ListFields>({ ...NO_CHOICES, table, targets: '', list: '' });
  const action = useAction(async () => {
    onUpload(toUpload(await client.query(resolving(fields))));
    setOpen(false);
  });
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Give its target list…
      </button>
      {isOpen && (
        <Sheet title="Target list" onClose={() => setOpen(false)}>
          <ListField
            fields={fields}
            change={(changes) => setFields((old) => ({ ...old, ...changes }))}
          />
          <Problem error={action.error} />
          <button
            type="button"
            className="primary"
            disabled={action.isPending}
            onClick={() => action.start()}
          >
            Use this list
          </button>
        </Sheet>
      )}
    </>
  );
}
