import type { ResolvedName } from '../../contract';
import type { ListText, TargetList } from '../../contract/targets';
import { address, getJson } from '../service/http';

/** An unknown name is an answer, not a failed request. */
export type NameAnswer = ResolvedName | { readonly unknown: string };

/** `table` is asked first. */
export function askName(name: string, table: string): Promise<NameAnswer> {
  return getJson(address('/api/resolve', { name, table }));
}

/** Asks only the archive's own tables, so that the name is not sent to another host. */
export function askNameLocally(name: string, signal: AbortSignal): Promise<NameAnswer> {
  return getJson(address('/api/resolve', { name, local: '1' }), { signal });
}

export function askList(
  text: string,
  choices: Record<string, string> = {},
  signal?: AbortSignal,
): Promise<TargetList> {
  return getJson('/api/targets', { ...sending(new Blob([text]), choices), signal });
}

/** `pick` is the name or number of one of the file's sheets or tables. */
export function textOfFile({ file, pick = '' }: { file: File; pick?: string }): Promise<ListText> {
  return getJson('/api/targets/text', sending(file, { pick }));
}

function sending(file: Blob, fields: Record<string, string>): RequestInit {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value) body.append(name, value);
  body.append('list', file, 'list');
  return { method: 'POST', body };
}
