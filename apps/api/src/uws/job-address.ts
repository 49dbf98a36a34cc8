import type { Caller, Job } from '@almagest/archive';

/** What names a job in an address: `ID`, or `ID-KEY` with the key that reads it without credentials. */
export interface JobAddress {
  readonly id: string;
  readonly key?: string | undefined;
}

/** A job, with the key that it was asked for by. */
export type AddressedJob = Job & JobAddress;

/** The configurations of nginx in infra/ and docs/site.md know this form, to keep keys out of their logs. */
const KEYED = /^([0-9a-f]{32})-(.*)$/s;

export function readJobAddress(segment: string): JobAddress {
  const [, id = segment, key = ''] = KEYED.exec(segment) ?? [];
  return { id, key: /^[0-9a-f]{64}$/.test(key) ? key : undefined };
}

export function jobListUrl({ serviceUrl }: Caller): string {
  return `${serviceUrl}/tap/async`;
}

export function jobUrl({ id, key }: JobAddress, caller: Caller): string {
  return `${jobListUrl(caller)}/${id}${key ? `-${key}` : ''}`;
}

/** For a message that repeats an address. */
export function withoutJobKeys(text: string): string {
  return text.replace(/(?<=[0-9a-f]{32})-[0-9a-f]+/g, '');
}
