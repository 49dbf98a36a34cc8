import { readQueryRequest } from '../../query/request';
import { savedUploads } from '../records/job-uploads';
import type { UwsKind } from './kind';

/** Runs an ADQL query, and stores its packed rows and its result in the format that was asked for. */
export const query: UwsKind = {
  name: 'query',
  queue: 'queries',
  async run(job, { config, accounts, engine, store, quota, resultFiles, signal, trackRows }) {
    const request = readQueryRequest(job.parameters, config);
    // The programs that the user has now count, not those at the job's creation.
    const user = job.owner === null ? undefined : await accounts.get(job.owner);
    const meter = await quota.meterFor(job.quotaKey);
    const options = {
      caller: { user, serviceUrl: job.serviceUrl },
      signal,
      seconds: job.executionDuration,
      parts: savedUploads(store, job),
    };
    const { tables, ...table } = await engine.run(
      request,
      options,
      async ({ fields, links, batches, overflowed, rowCount, uploadNotes, terms, tables }) => {
        trackRows(rowCount);
        await resultFiles.saveRows(job, batches, meter, signal);
        return { fields, links, uploadNotes, terms, tables, overflowed: overflowed() };
      },
    );
    const size = await resultFiles.render(job, table, request, meter, signal);
    const result = { ...table, mediaType: request.mediaType, size };
    return { result, storedBytes: meter.bytes, tables };
  },
};
