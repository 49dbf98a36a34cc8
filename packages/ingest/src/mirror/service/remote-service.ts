import { Readable } from 'node:stream';
import { invalid } from '@almagest/archive';
import type { Field, Row } from '@almagest/formats';
import { readAnswer, type AnsweredTable } from './answers';
import { PassingFault, TimeoutFault } from './faults';
import { HttpClient, type HttpRequest } from './http-client';
import { RemoteJob, type Connection } from './remote-job';
import { retrying } from './retrying';

/** A proxy that tires of waiting may just hang up, or answer 502. So a failure this late counts as a timeout. */
const LATE_FAILURE_MILLISECONDS = 50_000;

type UseTable<Outcome> = (table: AnsweredTable) => Promise<Outcome>;

/** The address of a service without `/sync` or a closing slash. Throws if it cannot be one. */
export function serviceAddress(written: string): string {
  const url = URL.parse(written);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw invalid('The URL of the service must begin with http:// or https://.');
  if (url.username || url.password || url.search)
    throw invalid('The URL of the service cannot have a user, a password or parameters.');
  return url.origin + url.pathname.replace(/(\/a?sync)?\/*$/, '');
}

/** Another TAP service. It is asked through /sync, until that proves too slow. */
export class RemoteService {
  private readonly address: string;
  private readonly connection: Connection;
  private usesJobs = false;

  constructor(
    url: string,
    private readonly spoolFolder: string,
    onNote: (message: string) => void,
    signal: AbortSignal,
  ) {
    this.address = serviceAddress(url);
    this.connection = { http: new HttpClient(spoolFolder), onNote, signal };
  }

  /** From now on, queries run as jobs, which services give more time. False if they do already. */
  turnToJobs({ message }: TimeoutFault): boolean {
    if (this.usesJobs) return false;
    this.connection.onNote(`${message} Going on with async jobs.`);
    return (this.usesJobs = true);
  }

  /** Gives `use` a well-formed answer. Whether that holds all the rows is for `use` to check. */
  async query<Outcome>(query: string, maxRows: number, use: UseTable<Outcome>): Promise<Outcome> {
    const { connection } = this;
    const { onNote, signal } = connection;
    const form = {
      REQUEST: 'doQuery',
      LANG: 'ADQL',
      FORMAT: 'votable',
      MAXREC: String(maxRows),
      QUERY: query,
    };
    if (!this.usesJobs) {
      const request = { method: 'POST', url: new URL(`${this.address}/sync`), form } as const;
      return retrying(
        () => withLateFailureAsTimeout(this.read(request, query, use)),
        onNote,
        signal,
      );
    }
    const job = await RemoteJob.start(connection, new URL(`${this.address}/async`), form);
    try {
      const url = await job.result();
      return await retrying(() => this.read({ method: 'GET', url }, query, use), onNote, signal);
    } finally {
      await job.delete();
    }
  }

  /** For an answer that is small. Its query cannot ask for less, so after a timeout it becomes a job. */
  async smallTable(
    query: string,
    maxRows: number,
  ): Promise<{ fields: readonly Field[]; rows: Row[] }> {
    try {
      return await this.query(query, maxRows, async ({ fields, rows }) => ({
        fields,
        rows: (await Readable.from(rows()).toArray()).flat() as Row[],
      }));
    } catch (error) {
      if (error instanceof TimeoutFault && this.turnToJobs(error))
        return this.smallTable(query, maxRows);
      throw error;
    }
  }

  private read<Outcome>(
    request: HttpRequest,
    query: string,
    use: UseTable<Outcome>,
  ): Promise<Outcome> {
    const { http, signal } = this.connection;
    return http.send(request, signal, async (answer) =>
      use(await readAnswer(answer, query, this.spoolFolder)),
    );
  }
}

async function withLateFailureAsTimeout<Outcome>(asking: Promise<Outcome>): Promise<Outcome> {
  const start = Date.now();
  try {
    return await asking;
  } catch (error) {
    const isLate = Date.now() - start > LATE_FAILURE_MILLISECONDS;
    throw error instanceof PassingFault && isLate ? new TimeoutFault(error.message) : error;
  }
}
