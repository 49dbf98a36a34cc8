import type { FastifyReply } from 'fastify';

export const VOTABLE_TYPE = 'application/x-votable+xml';

/** Sends bytes, because Fastify would add a charset to the type of a string, and PyKOA needs the bare type. */
export async function sendXml(
  reply: FastifyReply,
  document: string,
  mediaType = 'text/xml',
): Promise<void> {
  await reply.status(200).type(mediaType).send(Buffer.from(document));
}

export async function seeOther(reply: FastifyReply, location: string): Promise<void> {
  await reply.redirect(location, 303);
}
