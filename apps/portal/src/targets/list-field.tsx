import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { FileButton, TextField } from '../site/field';
import { Problem } from '../site/states';
import { ColumnChoices } from './column-choices';
import { LabelCheck } from './label-check';
import { LinesTable } from './lines-table';
import { NO_CHOICES, reading, resolving, type ListFields } from './list-reading';
import { isReplaced, keptText, placeText } from './list-text';
import { textOfFile } from './requests';
import { useSettled } from './use-settled';

/** A browser takes long to lay out more text than this, so it is shown on request. */
const MAX_SHOWN_TEXT = 200_000;

interface Props {
  readonly fields: ListFields;
  readonly change: (changes: Partial<ListFields>) => void;
}

/** The text of a target list, and how it was read. */
export function ListField({ fields, change }: Props): ReactNode {
  const client = useQueryClient();
  const kept = useQuery({ ...keptText(fields.list), enabled: fields.list !== '' });
  const text = fields.list ? (kept.data ?? '') : fields.targets;
  const [wantsText, setWantsText] = useState(false);
  const [replaced, setReplaced] = useState<string>();
  const write = (written: string, isNew = isReplaced(text, written)): void =>
    change({ ...placeText(client, written, fields.list), ...(isNew && NO_CHOICES) });
  const opening = useMutation({
    mutationFn: textOfFile,
    onSuccess(opened, { pick }) {
      // Trying another sheet replaces only what was opened a moment ago.
      if (text.trim() && !pick) setReplaced(text);
      write(opened.text, true);
      setWantsText(false);
    },
  });
  const isTextShown = wantsText || text.length <= MAX_SHOWN_TEXT;
  return (
    <>
      {isTextShown && (
        <TextField
          label="Targets"
          lines={5}
          placeholder={'M31\nMirach 17.433 35.62\n15:52:00 +27:36:00'}
          hint={
            fields.list
              ? 'This list is too long for a link, so it stays in this browser.'
              : 'On each line: a name, or a label and a position.'
          }
          value={text}
          onChange={(written) => {
            opening.reset();
            write(written);
          }}
        />
      )}
      <div className="row">
        <FileButton
          label={opening.isPending ? 'Opening…' : 'Open a list…'}
          onFile={(file) => opening.mutate({ file })}
        />
        {replaced !== undefined && (
          <button
            type="button"
            onClick={() => {
              opening.reset();
              write(replaced, true);
              setReplaced(text.trim() ? text : undefined);
            }}
          >
            Earlier list
          </button>
        )}
        {!isTextShown && (
          <button type="button" onClick={() => setWantsText(true)}>
            Edit its text
          </button>
        )}
      </div>
      {opening.data?.notes.map((note) => (
        <p key={note} className="notice assumed">
          {note}
        </p>
      ))}
      {opening.variables && (opening.data?.hasOthers === true || opening.variables.pick) && (
        <OtherSheet onPick={(pick) => opening.mutate({ ...opening.variables, pick })} />
      )}
      <Problem error={opening.error ?? kept.error} />
      {text.trim() && <Reading fields={fields} change={change} />}
    </>
  );
}

function OtherSheet({ onPick }: { onPick: (pick: string) => void }): ReactNode {
  const [pick, setPick] = useState('');
  return (
    <div className="row">
      <TextField
        label="Another sheet or table"
        placeholder="Name or number"
        value={pick}
        onChange={setPick}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          // Enter would otherwise start the search.
          event.preventDefault();
          onPick(pick.trim());
        }}
      />
      <button type="button" onClick={() => onPick(pick.trim())}>
        Read that one
      </button>
    </div>
  );
}

function Reading({ fields, change }: Props): ReactNode {
  const current = JSON.stringify(fields);
  const enabled = useSettled(current) === current;
  const read = useQuery({ ...reading(fields), enabled, placeholderData: keepPreviousData });
  const resolved = useQuery({ ...resolving(fields), enabled, placeholderData: keepPreviousData });
  const isOld = read.isPlaceholderData;
  // Until its names are looked up, a new reading shows without them.
  const lines =
    (resolved.isPlaceholderData && !isOld ? undefined : resolved.data) ?? read.data?.lines;
  const error = read.error ?? resolved.error;
  return (
    <div className="reading" aria-busy={isOld}>
      <ColumnChoices list={read.data} choices={fields} change={change} />
      {read.data?.notes.map((note) => (
        <p key={note} className="notice assumed">
          {note}
        </p>
      ))}
      {read.data && !isOld && <LabelCheck lines={read.data.lines} />}
      <Problem error={error}>
        <button type="button" onClick={() => void resolved.refetch()}>
          Try again
        </button>
      </Problem>
      {lines && !error && <LinesTable lines={lines} isOld={isOld} />}
      {!lines && !error && <p className="muted">Reading the list…</p>}
    </div>
  );
}
