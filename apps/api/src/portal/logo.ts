import type { Site } from '@almagest/archive';

/** The logo's address from the root of the service. It changes with the picture, so browsers may keep that. */
export function logoPath({ logo }: Site): string | undefined {
  return logo && `/api/logo?version=${versionOf(logo)}`;
}

function versionOf({ digest }: NonNullable<Site['logo']>): string {
  return encodeURIComponent(digest.slice(0, 16));
}

export function logoHeaders(
  logo: NonNullable<Site['logo']>,
  askedVersion: string | undefined,
): Record<string, string> {
  return {
    'content-type': logo.mediaType,
    'cache-control': askedVersion === versionOf(logo) ? 'public, max-age=86400' : 'no-cache',
    // An SVG can hold scripts. They never run in an <img>, but would if its address were opened.
    'content-security-policy':
      "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:",
  };
}
