// Which job each address of this tab has started, for each user.

import { address } from '../service/http';
import { keep, listKept, readKept } from '../service/kept';

const PREFIX = 'job ';

function keyOf(at: string, user: string | null): string {
  return `${PREFIX}${user ?? ''} ${at}`;
}

export function noteJobAt(at: string, user: string | null, id: string): void {
  keep(keyOf(at, user), id);
}

export function jobAt(at: string, user: string | null): string | undefined {
  return readKept(keyOf(at, user)) as string | undefined;
}

/** The form that started a job, if it was in this tab, and else the editor. */
export function addressToEdit(id: string): string {
  const [key = ''] = listKept(PREFIX).find(([, job]) => job === id) ?? [];
  return / (\/search\?.*)/.exec(key)?.[1] ?? address('/query', { edit: id });
}
