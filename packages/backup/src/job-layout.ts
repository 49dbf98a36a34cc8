// How jobs lie in the table `almagest.jobs` and in the store, which is the same in every release.

export function jobFolder(id: string): string {
  return `jobs/${id}`;
}

/** The job that a key of the store belongs to. */
export function jobOfKey(key: string): string {
  return key.split('/')[1] ?? '';
}

/** A job that has not ended keeps its uploads in this folder of its own. */
export const UPLOADS = 'uploads';

/** A job that is COMPLETED keeps this file in the folder of its attempt. Every format can be made from it. */
export const ROWS = 'rows';

export const IS_UNFINISHED = "phase IN ('PENDING', 'QUEUED', 'EXECUTING')";

/** Until it has a result, a job is charged only for its parameters and for the files that were sent with it. */
export const HAS_UPLOADS = `${IS_UNFINISHED} AND stored_bytes > octet_length(parameters::text)`;
