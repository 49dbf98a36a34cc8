import { setTimeout as sleep } from 'node:timers/promises';
import { invalid } from '@almagest/archive';
import { faultOfQuery, headOf, requireSuccess } from './answers';
import { PassingFault, TimeoutFault } from './faults';
import type { HttpAnswer, HttpClient, HttpRequest } from './http-client';
import { messageIn } from './messages';
import { retrying } from './retrying';

const MAX_JOB_HOURS = 2;
const [FIRST_POLL_MILLISECONDS, LAST_POLL_MILLISECONDS] = [100, 15_000];
const DELETING_SECONDS = 10;

const WAITING_PHASES = ['PENDING', 'QUEUED', 'EXECUTING', 'HELD', 'SUSPENDED', 'UNKNOWN'];
const FINAL_PHASES = ['COMPLETED', 'ERROR', 'ABORTED', 'ARCHIVED'];

export interface Connection {
  readonly http: HttpClient;
  readonly onNote: (message: string) => void;
  readonly signal: AbortSignal;
}

/** A query that runs as a UWS job at another service's /async. */
export class RemoteJob {
  private constructor(
    private readonly connection: Connection,
    private readonly url: URL,
    private readonly query: string,
  ) {}

  static async start(
    connection: Connection,
    jobList: URL,
    form: Readonly<Record<string, string>> & { readonly QUERY: string },
  ): Promise<RemoteJob> {
    const url = await manage(
      connection,
      { method: 'POST', url: jobList, form: { ...form, PHASE: 'RUN' }, wantsLocation: true },
      async (answer) => {
        await requireSuccess(answer, form.QUERY);
        if (!answer.location) throw invalid('The service does not say where the new job is.');
        return answer.location;
      },
    );
    return new RemoteJob(connection, url, form.QUERY);
  }

  /** Waits for the job to complete, and gives the address of its result. */
  async result(): Promise<URL> {
    const phase = await this.finalPhase();
    if (phase === 'COMPLETED') return this.below('results/result');
    if (phase !== 'ERROR')
      throw new TimeoutFault('The service ended a job before it had a result.');
    // Some services send this document with the status of the error.
    const request = { method: 'GET', url: this.below('error') } as const;
    throw faultOfQuery(this.query, messageIn(await manage(this.connection, request, headOf)));
  }

  /** Stops the job, and frees its result. It is sent even after the copy was cancelled, and never throws. */
  async delete(): Promise<void> {
    const { http, onNote } = this.connection;
    const request = { url: this.url, wantsLocation: true, deadlineSeconds: DELETING_SECONDS };
    const succeeds = (how: Pick<HttpRequest, 'method' | 'form'>): Promise<boolean> =>
      http
        .send({ ...request, ...how }, undefined, ({ status }) =>
          Promise.resolve(status < 400 || status === 404),
        )
        .catch(() => false);
    // Some proxies let only GET and POST through.
    const isDeleted =
      (await succeeds({ method: 'DELETE' })) ||
      (await succeeds({ method: 'POST', form: { ACTION: 'DELETE' } }));
    if (!isDeleted) onNote(`The job ${this.url.href} could not be deleted.`);
  }

  private async finalPhase(): Promise<string> {
    const deadline = Date.now() + MAX_JOB_HOURS * 3_600_000;
    let phase = await this.phase();
    // A service may ignore the PHASE that a job is created with.
    if (phase === 'PENDING')
      await manage(
        this.connection,
        { method: 'POST', url: this.below('phase'), form: { PHASE: 'RUN' }, wantsLocation: true },
        (answer) => requireSuccess(answer, this.query),
      );
    for (let pause = FIRST_POLL_MILLISECONDS; WAITING_PHASES.includes(phase); pause *= 1.5) {
      if (Date.now() > deadline)
        throw new TimeoutFault(`A job has not ended within ${MAX_JOB_HOURS} hours.`);
      const { signal } = this.connection;
      await sleep(Math.min(pause, LAST_POLL_MILLISECONDS), undefined, { signal });
      phase = await this.phase();
    }
    return phase;
  }

  private phase(): Promise<string> {
    return manage(this.connection, { method: 'GET', url: this.below('phase') }, async (answer) => {
      const phase = messageIn(await headOf(answer));
      if ([...WAITING_PHASES, ...FINAL_PHASES].includes(phase)) return phase;
      // nexsciTAP reports an error if it is asked while it writes the job's file.
      throw new PassingFault(
        `Asked for a job's phase, the service answers with status ${answer.status}: "${phase}".`,
      );
    });
  }

  private below(path: string): URL {
    const url = new URL(this.url);
    url.pathname = `${url.pathname.replace(/\/+$/, '')}/${path}`;
    return url;
  }
}

/** A request about a job runs no query, so its timeout is a fault that may pass like any other. */
function manage<Outcome>(
  { http, onNote, signal }: Connection,
  request: HttpRequest,
  use: (answer: HttpAnswer) => Promise<Outcome>,
): Promise<Outcome> {
  const send = (): Promise<Outcome> =>
    http.send(request, signal, use).catch((error: unknown) => {
      throw error instanceof TimeoutFault ? new PassingFault(error.message) : error;
    });
  return retrying(send, onNote, signal);
}
