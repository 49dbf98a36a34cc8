import type { IncomingMessage } from 'node:http';
import {
  ArchiveError,
  invalid,
  MAX_UPLOADS,
  quoted,
  spoolFolder,
  uploadTooLarge,
  type Config,
} from '@almagest/archive';
import { OpenFile } from '@almagest/formats';
import { Busboy, type BusboyHeaders, type BusboyInstance } from '@fastify/busboy';
import type { Form } from '../http/parameters';

const MAX_FIELDS = 100;

/** The largest form without its files. Percent-encoding turns one character into up to nine bytes. */
export function maxFormBytes({ maxQueryLength }: Config): number {
  return 9 * maxQueryLength + 65_536;
}

/** Reads a multipart body, and saves its files as temporary files, which the caller must close. */
export async function readMultipart(request: IncomingMessage, config: Config): Promise<Form> {
  const maxBytes = config.maxUploadBytes + maxFormBytes(config);
  if (Number(request.headers['content-length']) > maxBytes) throw uploadTooLarge(config);
  const fields: [string, string][] = [];
  const saving: Promise<[string, OpenFile]>[] = [];
  const streams: { destroy(error: Error): void }[] = [];

  const parsed = new Promise<void>((resolve, reject) => {
    const broken = (cause: string): void =>
      reject(invalid(`The multipart body is broken: ${cause.replace(/\.$/, '')}.`));
    const parser = createParser(request, config, broken);
    let [size, fieldSize] = [0, 0];
    parser?.on('field', (name, value, _, truncated) => {
      fields.push([name, value]);
      if (truncated || (fieldSize += value.length) > maxFormBytes(config))
        reject(
          new ArchiveError(
            'too-large',
            `The parameter ${quoted(name)} is too long. Send a table as a file.`,
          ),
        );
    });
    parser?.on('file', (name, stream) => {
      streams.push(
        stream
          .on('error', (error) => broken(error.message))
          .on('limit', () => reject(uploadTooLarge(config))),
      );
      const saved = OpenFile.holding(stream, spoolFolder(config)).then(
        (file): [string, OpenFile] => [name, file],
      );
      saving.push(saved);
      saved.catch(reject);
    });
    parser?.on('filesLimit', () =>
      reject(invalid(`A request can have at most ${MAX_UPLOADS} files.`)),
    );
    parser?.on('fieldsLimit', () =>
      reject(invalid(`A request can have at most ${MAX_FIELDS} parameters.`)),
    );
    parser?.on('error', (error) => broken((error as Error).message)).on('finish', resolve);
    request.on('error', () => broken('it is cut short'));
    request.on(
      'data',
      (chunk: Buffer) => (size += chunk.length) > maxBytes && reject(uploadTooLarge(config)),
    );
    if (parser) request.pipe(parser);
  });

  try {
    await parsed;
    const files = new Map(await Promise.all(saving));
    if (files.size < saving.length) throw invalid('Two files in the request have the same name.');
    return { fields, files };
  } catch (error) {
    request.unpipe().resume();
    for (const stream of streams) stream.destroy(new Error('The request was refused'));
    await Promise.allSettled(saving.map(async (saved) => (await saved)[1].close()));
    throw error;
  }
}

function createParser(
  { headers }: IncomingMessage,
  config: Config,
  broken: (cause: string) => void,
): BusboyInstance | undefined {
  try {
    const limits = {
      files: MAX_UPLOADS,
      fields: MAX_FIELDS,
      fileSize: config.maxUploadBytes,
      fieldSize: maxFormBytes(config),
    };
    return new Busboy({ headers: headers as BusboyHeaders, limits });
  } catch (error) {
    broken((error as Error).message);
    return undefined;
  }
}
