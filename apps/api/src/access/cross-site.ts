import { ArchiveError, type Config } from '@almagest/archive';
import type { FastifyRequest } from 'fastify';
import { serviceUrl } from '../http/links';

/** Goes by Sec-Fetch-Site and Origin, which only browsers send and which no page can change. */
function isFromOtherOrigin(request: FastifyRequest, config: Config): boolean {
  const { 'sec-fetch-site': site, origin } = request.headers;
  if (site) return site !== 'same-origin' && site !== 'none';
  const own = [request.host, URL.parse(serviceUrl(request, config))?.host];
  return origin !== undefined && !own.includes(URL.parse(origin)?.host ?? '');
}

/**
 * For a GET that signs in: a link on any page could sign a browser in as the link's author. Over plain
 * HTTP a browser does not say where a link was, so all browsers are refused.
 */
export function refuseBrowsers({ headers }: FastifyRequest): void {
  const isBrowser =
    headers['user-agent']?.startsWith('Mozilla/') ||
    ['sec-fetch-site', 'origin', 'upgrade-insecure-requests'].some((name) => name in headers);
  if (isBrowser)
    throw new ArchiveError(
      'forbidden',
      'A browser cannot sign in at this address. Use the portal, or POST to /tap/login.',
    );
}

/**
 * Refuses a request that another site's page has made, unless the user only followed a link.
 * A browser adds cookies and a remembered password by itself, so that page could act as the user.
 */
export function refuseCrossSite(request: FastifyRequest, config: Config): void {
  const followsLink = request.method === 'GET' && request.headers['sec-fetch-dest'] === 'document';
  if (!followsLink && isFromOtherOrigin(request, config))
    throw new ArchiveError(
      'forbidden',
      'A page of another site cannot use a password or a session here. It can use an API token.',
    );
}
