import { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  NotFound,
  paginateListObjectsV2,
  S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { Config } from '../config/config';
import { storageFault, type ByteRange, type Store } from './store';

/** S3 takes 10,000 parts, so a file can have 160 GB. */
const PART_SIZE = 16 * 2 ** 20;

/** A bucket, for workers on several machines. S3 shows an object only when it is whole. */
export class S3Store implements Store {
  private readonly client: S3Client;
  private readonly bucket: string;
  private readonly prefix: string;

  constructor(
    url: string,
    { s3Endpoint, s3Region, s3AccessKeyId, s3SecretAccessKey = '' }: Config,
  ) {
    const { host, pathname } = new URL(url);
    [this.bucket, this.prefix] = [host, `${pathname}/`.slice(1)];
    // The SDK is held at a version for Node.js 20, and its notice would be the log's only plain text.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
    this.client = new S3Client({
      region: s3Region,
      endpoint: s3Endpoint,
      forcePathStyle: s3Endpoint !== undefined,
      credentials:
        s3AccessKeyId === undefined
          ? undefined
          : { accessKeyId: s3AccessKeyId, secretAccessKey: s3SecretAccessKey },
      // Not all servers know the SDK's newer checksums.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      // Each slow download keeps a socket.
      requestHandler: {
        connectionTimeout: 5000,
        socketTimeout: 150_000,
        httpAgent: { maxSockets: Infinity },
        httpsAgent: { maxSockets: Infinity },
      },
    });
  }

  async put(key: string, chunks: AsyncIterable<Buffer>, signal?: AbortSignal): Promise<number> {
    signal?.throwIfAborted();
    const source = { size: 0, failed: false };
    async function* counted(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        source.size += chunk.length;
        yield chunk;
      }
    }
    const body = Readable.from(counted(), { objectMode: false }).on(
      'error',
      () => (source.failed = true),
    );
    const upload = new Upload({
      client: this.client,
      params: { ...this.address(key), Body: body },
      partSize: PART_SIZE,
      queueSize: 1,
    });
    const abort = (): void => void upload.abort();
    signal?.addEventListener('abort', abort);
    try {
      await upload.done();
      return source.size;
    } catch (error) {
      signal?.throwIfAborted();
      throw source.failed && body.errored?.name !== 'AbortError'
        ? (body.errored ?? error)
        : fault('cannot be written to', error);
    } finally {
      signal?.removeEventListener('abort', abort);
      body.destroy();
    }
  }

  async size(key: string): Promise<number | undefined> {
    try {
      return (await this.client.send(new HeadObjectCommand(this.address(key)))).ContentLength;
    } catch (error) {
      if (error instanceof NotFound) return undefined;
      throw fault('cannot be read', error);
    }
  }

  async *read(key: string, range?: ByteRange): AsyncGenerator<Buffer> {
    try {
      const { Body } = await this.client.send(
        new GetObjectCommand({
          ...this.address(key),
          Range: range && `bytes=${range.start}-${range.end}`,
        }),
      );
      yield* Body as AsyncIterable<Buffer>;
    } catch (error) {
      throw fault('cannot be read', error);
    }
  }

  async *list(prefix: string): AsyncGenerator<string> {
    try {
      yield* this.keysBelow(prefix);
    } catch (error) {
      throw fault('cannot be read', error);
    }
  }

  async remove(prefix: string): Promise<void> {
    try {
      for await (const key of this.keysBelow(prefix))
        await this.client.send(new DeleteObjectCommand(this.address(key)));
    } catch (error) {
      throw fault('cannot be written to', error);
    }
  }

  /** Unfinished uploads are no objects. The bucket's own rule removes them. */
  removeDrafts(): Promise<void> {
    return Promise.resolve();
  }

  private async *keysBelow(prefix: string): AsyncGenerator<string> {
    const { Bucket, Key } = this.address(prefix);
    const pages = paginateListObjectsV2({ client: this.client }, { Bucket, Prefix: `${Key}/` });
    for await (const { Contents = [] } of pages)
      for (const object of Contents) if (object.Key) yield object.Key.slice(this.prefix.length);
  }

  private address(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + key };
  }
}

function fault(reason: string, error: unknown): Error {
  const { name, code = name } = error as NodeJS.ErrnoException;
  return storageFault(`${reason} (${code})`, error);
}
