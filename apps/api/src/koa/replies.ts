import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorFormat, Fault } from '../http/error-formats';

const JSON_TYPE = 'application/json';

/** Sends bytes, because Fastify would add a charset to the type of a string, and PyKOA needs the bare type. */
export async function sendJson(reply: FastifyReply, body: object): Promise<void> {
  await reply.type(JSON_TYPE).send(Buffer.from(JSON.stringify(body)));
}

export const KOA_ERRORS: ErrorFormat = {
  mediaType: JSON_TYPE,
  write: ({ message }) => Buffer.from(JSON.stringify({ status: 'error', msg: message })),
  statusOf,
};

/**
 * PyKOA's `download` shows a cause only if it comes with status 200. Where a caller may not look at the
 * body, as wget does not, the true status stays, or the error would be saved as the file. So does that of
 * our own faults, which the metrics must count.
 */
function statusOf({ status }: Fault, { url }: FastifyRequest): number {
  const expectsJson = /[?&]return_mode=json(&|$)|\/nph-getL1list\?/i.test(url);
  return expectsJson && status < 500 ? 200 : status;
}
