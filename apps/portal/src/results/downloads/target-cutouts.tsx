import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useKept } from '../../service/kept';
import { formOf, querySync, type Upload } from '../../service/tap';
import { TextField } from '../../site/field';
import { counted } from '../../site/format';
import { Problem } from '../../site/states';
import {
  chosenUpload,
  cutoutCountQuery,
  cutoutsQuery,
  type FileMatches,
} from '../../targets/match-files';
import { pointingWarning } from '../../targets/pointing-warning';
import { readSize } from '../../targets/sizes';
import { fromUpload, UPLOAD_NAME } from '../../targets/upload';
import { useDownload, type Ready } from '../use-download';

export interface ListMatches extends FileMatches {
  readonly jobId: string;
  readonly table: string;
  /** The job's, with the list among them. */
  readonly uploads: readonly Upload[];
}

interface Props {
  readonly list: ListMatches;
  /** The target's label and the file of each chosen row. Without them, all matches are cut. */
  readonly pairs: readonly (readonly [target: string, file: string])[] | undefined;
}

/** A ZIP with a cutout for each match of a target with a frame. */
export function TargetCutouts({ list, pairs }: Props): ReactNode {
  const [size, setSize] = useKept('cutout size', '10');
  const [download, status] = useDownload(size);
  const isNarrowed = pairs !== undefined;
  const uploads = (): readonly Upload[] => [
    ...list.uploads,
    ...(pairs ? [chosenUpload(pairs)] : []),
  ];
  const countCutouts = async (signal: AbortSignal): Promise<number> =>
    Number((await querySync(cutoutCountQuery(list, isNarrowed), uploads(), signal)).data[0]?.[0]);
  const count = useQuery({
    queryKey: ['cutouts', list.clauses, pairs],
    queryFn: ({ signal }) => countCutouts(signal),
    gcTime: 0,
  });
  const warning = pointingWarning(useTargetsAtPointings({ list, pairs }));
  const prepare = async (signal: AbortSignal): Promise<Ready> => {
    const query = cutoutsQuery(list, isNarrowed, readSize(size, 'arcsec', 'size') / 2);
    // This request notices a session that has ended, which the browser's own would not.
    if ((await countCutouts(signal)) === 0) throw new Error('These rows name no files.');
    return { path: '/soda/zip', fields: formOf({ table: list.table, query }, uploads()) };
  };
  return (
    <>
      <h3>Cutouts around the targets</h3>
      <p className="muted">
        {count.data !== undefined && <strong>Up to {counted(count.data, 'cutout')}: </strong>}a
        square around the target from the frame of each {isNarrowed ? 'chosen row' : 'match'}.
        MANIFEST.csv in the ZIP says which could not be made and why, as when a frame has no WCS or
        the target is off it.
      </p>
      {warning && <p className="notice">{warning}</p>}
      <form
        className="row cutout-size"
        onSubmit={(event) => {
          event.preventDefault();
          download({ what: 'the cutouts', prepare });
        }}
      >
        <TextField label="Size (″)" inputMode="decimal" value={size} onChange={setSize} />
        <button>ZIP of cutouts</button>
      </form>
      <Problem error={count.error} />
      {status}
    </>
  );
}

/** The labels of the chosen targets whose position is where a telescope pointed. */
function useTargetsAtPointings({ list, pairs }: Props): readonly string[] {
  const { data: labels = [] } = useQuery({
    queryKey: ['targets at pointings', list.jobId],
    async queryFn() {
      const upload = list.uploads.find(({ name }) => name === UPLOAD_NAME);
      return (upload && (await fromUpload(upload)))?.atPointings ?? [];
    },
  });
  if (!pairs) return labels;
  const chosen = new Set(pairs.map(([target]) => target));
  return labels.filter((label) => chosen.has(label));
}
