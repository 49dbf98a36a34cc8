import { invalid } from '@almagest/archive';
import { FormatError, OpenFile, readTable, type IncomingTable } from '@almagest/formats';
import { PassingFault, TimeoutFault } from './faults';
import type { HttpAnswer } from './http-client';
import { errorInVotable, messageIn, oneLine } from './messages';
import { BATCH_ROWS, closeAfterLastRow, mended } from './nexsci-faults';

const HEAD_BYTES = 32 * 1024;

/** Request Timeout, Gateway Timeout, and Cloudflare's own. */
const TIMEOUT_STATUSES = [408, 504, 524];
const BUSY_STATUSES = [429, 503];

/** TAP has no code for a timeout. ORA-01013 is Oracle's for a query that was cancelled. */
const TIMEOUT_WORDS =
  /\btimed?[ -]?out\b|timeoutexception|\btime limit\b|\b(took|ran) (too long|longer)\b|ORA-01013/i;

export interface AnsweredTable extends IncomingTable {
  /** It has no closing tags, so only a count can show that no row is missing. */
  readonly lacksEnd: boolean;
}

export async function headOf({ body }: HttpAnswer): Promise<string> {
  return (await body.read(0, HEAD_BYTES)).toString();
}

/** The fault for a message in which the service says why a query failed. */
export function faultOfQuery(query: string, message: string): Error {
  return TIMEOUT_WORDS.test(message)
    ? new TimeoutFault(`The service gave up on a query: ${asSentence(message)}`)
    : invalid(`The service refuses "${oneLine(query)}": ${asSentence(message)}`);
}

/** Throws with the service's own message if its status, or its VOTable, reports an error. */
export async function requireSuccess(answer: HttpAnswer, query: string): Promise<void> {
  const { status, retrySeconds } = answer;
  const head = await headOf(answer);
  const reported = errorInVotable(head);
  if (status < 400 && reported === undefined) return;
  const message = messageIn(head);
  const described = asSentence(
    `The service answers with status ${status}${message && `: ${message}`}`,
  );
  if (BUSY_STATUSES.includes(status)) throw new PassingFault(described, { retrySeconds });
  if (TIMEOUT_STATUSES.includes(status) || (status >= 500 && TIMEOUT_WORDS.test(message)))
    throw new TimeoutFault(described);
  if (status >= 500) throw new PassingFault(described, { mayBeRefusal: reported !== undefined });
  throw reported === undefined
    ? invalid(`${described} Is this the URL of a TAP service?`)
    : faultOfQuery(query, reported);
}

/** The table in the answer to a query. It can be read until the answer's body is closed. */
export async function readAnswer(
  answer: HttpAnswer,
  query: string,
  spoolFolder: string,
): Promise<AnsweredTable> {
  await requireSuccess(answer, query);
  await requireVotable(answer);
  const lacksEnd = await closeAfterLastRow(answer.body);
  const table = await readOrMend(answer.body, spoolFolder).catch((error: unknown) => {
    if (!(error instanceof FormatError)) throw error;
    // A service that streams its rows reports a failure after them.
    const reported = /query that failed: ([^]*)/.exec(error.message)?.[1];
    throw reported === undefined
      ? new PassingFault(`The answer is damaged. ${oneLine(error.message)}`)
      : faultOfQuery(query, oneLine(reported));
  });
  const { rowCount = 0 } = table;
  if (lacksEnd && rowCount % BATCH_ROWS !== 0)
    throw new PassingFault(`The answer is damaged. It is cut short after row ${rowCount}.`);
  return { ...table, lacksEnd };
}

async function requireVotable(answer: HttpAnswer): Promise<void> {
  const head = await headOf(answer);
  const isGzipped = (await answer.body.read(0, 2)).toString('hex') === '1f8b';
  if (isGzipped || /<(\w+:)?VOTABLE/.test(head)) return;
  const message = messageIn(head);
  if (TIMEOUT_WORDS.test(message))
    throw new TimeoutFault(asSentence(`The service answers: ${message}`));
  const described = asSentence(
    `The service answers with status ${answer.status} and no VOTable${message && `: ${message}`}`,
  );
  // A short answer may be the start of a VOTable, or a notice of an outage.
  throw answer.status === 200 && answer.body.size < 4096
    ? new PassingFault(described)
    : invalid(`${described} Is this the URL of a TAP service?`);
}

/** A well-formed document is never mended, since that could change what it says. */
async function readOrMend(file: OpenFile, spoolFolder: string): Promise<IncomingTable> {
  try {
    return await readTable(file, { spoolFolder });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    try {
      const copy = file.own(await OpenFile.holding(mended(file.chunks()), spoolFolder));
      return await readTable(copy, { spoolFolder });
    } catch (second) {
      throw (second as NodeJS.ErrnoException).code === 'ENOSPC' ? second : error;
    }
  }
}

function asSentence(text: string): string {
  return /[.!?…]$/.test(text) ? text : `${text}.`;
}
