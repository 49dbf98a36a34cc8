import type { Config } from '@almagest/archive';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { NO_FORM, type Form } from '../http/parameters';
import { readMultipart } from './multipart';

/** Makes forms the only kind of body, and closes a form's files when its request has been answered. */
export function acceptForms(fastify: FastifyInstance, config: Config): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_, body, done) => {
      done(null, { ...NO_FORM, fields: [...new URLSearchParams(body as string)] });
    },
  );
  fastify.addContentTypeParser('multipart/form-data', (request: FastifyRequest) =>
    readMultipart(request.raw, config),
  );
  fastify.addHook('preValidation', ({ body }, { raw }, done) => {
    const files = [...((body as Form | undefined)?.files.values() ?? [])];
    const closeFiles = (): void => void Promise.allSettled(files.map((file) => file.close()));
    if (raw.destroyed) closeFiles();
    else if (files.length > 0) raw.once('close', closeFiles);
    done();
  });
}
