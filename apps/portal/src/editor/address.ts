import { keep, readKept } from '../service/kept';
import type { NewJob } from '../service/tap';
import { addUploads } from './uploads';

/** A longer query waits in the tab's storage, since servers refuse long addresses. */
const MAX_ADDRESS_LENGTH = 6000;

/** What the editor's fields hold. */
export interface Draft {
  readonly adql: string;
  readonly name: string;
  readonly maxrec: string;
}

export function fromAddress(parameters: Pick<URLSearchParams, 'get'>): Draft {
  const kept = parameters.get('kept');
  return {
    adql: (kept ? (readKept(kept) as string | undefined) : parameters.get('adql')) ?? '',
    name: parameters.get('name') ?? '',
    maxrec: parameters.get('maxrec') ?? '',
  };
}

export function toAddress(draft: Draft): URLSearchParams {
  const parameters = new URLSearchParams(Object.entries({ ...draft }).filter(([, value]) => value));
  if (parameters.toString().length > MAX_ADDRESS_LENGTH) {
    const kept = `query-${Date.now()}`;
    keep(kept, draft.adql);
    parameters.delete('adql');
    parameters.set('kept', kept);
  }
  return parameters;
}

/** Where the editor opens with this query and its uploads. */
export async function editorAddressFor({ query, uploads, name, maxRows }: NewJob): Promise<string> {
  if (uploads.length > 0) await addUploads(uploads);
  return `/query?${toAddress({ adql: query, name: name ?? '', maxrec: maxRows ?? '' }).toString()}`;
}
