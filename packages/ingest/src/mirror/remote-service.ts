import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError, invalid } from '@almagest/archive';
import { FormatError, OpenFile, readTable, type IncomingTable, type Row } from '@almagest/formats';

const PAUSES_IN_SECONDS = [1, 2, 5, 15, 60];
const TIMEOUT_MILLISECONDS = 15 * 60_000;

/** A failure that asking again may cure. */
class PassingFault extends Error {}

/** Another TAP service, asked through /sync. */
export class RemoteService {
  private readonly syncUrl: string;

  constructor(
    url: string,
    private readonly spoolFolder: string,
    private readonly onRetry: (message: string) => void,
  ) {
    if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ''))
      throw invalid('The URL of the service must begin with http:// or https://.');
    this.syncUrl = `${url.replace(/(\/sync)?\/*$/, '')}/sync`;
  }

  /** Gives `use` a well-formed answer. Whether that holds all the rows is for `use` to check. */
  async query<Outcome>(
    query: string,
    maxRows: number,
    use: (table: IncomingTable) => Promise<Outcome>,
  ): Promise<Outcome> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.ask(query, maxRows, use);
      } catch (error) {
        if (!(error instanceof PassingFault)) throw error;
        const pause = PAUSES_IN_SECONDS[attempt];
        if (!pause)
          throw new ArchiveError(
            'unavailable',
            `${error.message} Run the same command again to go on from here.`,
          );
        this.onRetry(`${error.message} Trying again in ${pause} s.`);
        await sleep(1000 * pause);
      }
    }
  }

  /** For answers that are small. */
  rows(query: string, maxRows: number): Promise<Row[]> {
    return this.query(
      query,
      maxRows,
      async ({ rows }) => (await Readable.from(rows()).toArray()).flat() as Row[],
    );
  }

  private async ask<Outcome>(
    query: string,
    maxRows: number,
    use: (table: IncomingTable) => Promise<Outcome>,
  ): Promise<Outcome> {
    const { status, file } = await this.download({
      REQUEST: 'doQuery',
      LANG: 'ADQL',
      FORMAT: 'votable',
      MAXREC: String(maxRows),
      QUERY: query,
    });
    try {
      const isPassing = status >= 500 || status === 429 || status === 408;
      const isVotable = /<(\w+:)?VOTABLE/.test((await file.read(0, 4096)).toString());
      if (!isVotable || isPassing) {
        const message = `The service answers with ${isVotable ? `status ${status}` : `status ${status} and no VOTable`}.`;
        throw isPassing || (status === 200 && file.size < 4096)
          ? new PassingFault(message)
          : invalid(`${message} Is this the URL of a TAP service?`);
      }
      const table = await readTable(file, { spoolFolder: this.spoolFolder }).catch(
        (error: unknown) => {
          if (!(error instanceof FormatError)) throw error;
          const refusal = /query that failed: ([^]*)/.exec(error.message)?.[1];
          throw refusal === undefined
            ? new PassingFault(`The answer is damaged. ${error.message}`)
            : invalid(`The service refuses "${query}": ${refusal}`);
        },
      );
      return await use(table);
    } finally {
      await file.close();
    }
  }

  private async download(
    parameters: Record<string, string>,
  ): Promise<{ status: number; file: OpenFile }> {
    try {
      const options = {
        method: 'POST',
        body: new URLSearchParams(parameters),
        signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
      };
      const { status, body } = await fetch(this.syncUrl, options);
      return { status, file: await OpenFile.holding(Readable.from(body ?? []), this.spoolFolder) };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
      const { message, cause } = error as Error;
      throw new PassingFault(
        `The service cannot be reached, or broke off: ${(cause instanceof Error && cause.message) || message}.`,
      );
    }
  }
}
