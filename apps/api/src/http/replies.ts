import type { FastifyReply } from 'fastify';

export const VOTABLE_TYPE = 'application/x-votable+xml';

/** As bytes, since Fastify adds a charset to text and PyKOA compares the type for equality. */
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
