import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { VORESOURCE } from './formats';
import { listResources, type Sources } from './resources';

const NO_DATES = { created: new Date(0), updated: new Date(0) };

/** A digest of each record without its dates, by identifier. Dublin Core says nothing that VOResource does not. */
export async function digestRecords(sources: Sources): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  for (const [identifier, make] of listResources(sources)) {
    const { xml } = VORESOURCE.write(make(), NO_DATES, sources);
    digests.set(identifier, createHash('sha256').update(xml).digest('base64'));
    // Thousands of records take seconds, in which other requests must be served.
    await nextTurn();
  }
  return digests;
}
