import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet } from 'node:https';
import type { LookupFunction } from 'node:net';
import type { Config } from '../../config/config';
import { ArchiveError, invalid, quoted } from '../../errors';
import { isAllowedHost, isPublicAddress } from './address-guard';

const MAX_REDIRECTS = 5;
const SILENCE_MILLISECONDS = 30_000;

export function uploadTooLarge({ maxUploadBytes }: Config): ArchiveError {
  return new ArchiveError(
    'too-large',
    `The upload is larger than the limit of ${maxUploadBytes} bytes.`,
  );
}

/** The bytes at a URL that a user gave. */
export async function* download(
  start: URL,
  config: Config,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  let response: IncomingMessage | undefined;
  try {
    response = await follow(start, config, signal);
    if (Number(response.headers['content-length']) > config.maxUploadBytes)
      throw uploadTooLarge(config);
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > config.maxUploadBytes) throw uploadTooLarge(config);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof ArchiveError || signal.aborted) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw invalid(`The upload cannot be fetched from ${quoted(start.host)}: ${code ?? message}.`);
  } finally {
    response?.destroy();
  }
}

async function follow(
  start: URL,
  { uploadHosts }: Config,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(url, await permittedAddresses(url, uploadHosts), signal);
    const { statusCode = 0, headers } = response;
    if (statusCode === 200) return response;
    response.destroy();
    if (statusCode < 300 || statusCode > 399 || !headers.location)
      throw new Error(`it answers with status ${statusCode}`);
    url = new URL(headers.location, url);
    if (url.protocol !== 'http:' && url.protocol !== 'https:')
      throw new Error('it redirects to something other than HTTP');
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

async function permittedAddresses(url: URL, allowed: readonly string[]): Promise<LookupAddress[]> {
  const addresses = await lookup(url.hostname.replace(/^\[|\]$/g, ''), { all: true });
  if (isAllowedHost(url, allowed) || addresses.every(({ address }) => isPublicAddress(address)))
    return addresses;
  throw invalid(
    `Uploads are not fetched from ${quoted(url.host)}, which has a private, loopback or link-local address. Send the file itself.`,
  );
}

/** Connects to the addresses that were checked. A second DNS lookup could answer with a private one. */
function request(
  url: URL,
  addresses: LookupAddress[],
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const pinned: LookupFunction = (_, { all }, done) =>
    done(null, all ? addresses : (addresses[0]?.address ?? ''), addresses[0]?.family);
  const options = {
    lookup: pinned,
    signal,
    agent: false,
    timeout: SILENCE_MILLISECONDS,
    headers: { 'user-agent': 'Almagest' },
  };
  return new Promise((resolve, reject) => {
    const sent = (url.protocol === 'https:' ? httpsGet : httpGet)(url, options, resolve).on(
      'error',
      reject,
    );
    sent.on('timeout', () => sent.destroy(new Error('it does not answer')));
  });
}
