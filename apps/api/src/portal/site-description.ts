import type { Config, Site as StoredSite, Terms } from '@almagest/archive';
import { FORMATS } from '@almagest/formats';
import type { Site } from '@almagest/portal/contract';
import { logoPath } from './logo';

/** What anybody may know of the site. The path of the logo's file is not part of that. */
export function describeSite(site: StoredSite, config: Config): Site {
  const { about, notice, contact } = site;
  return {
    name: site.name ?? config.siteName,
    description: site.description ?? config.siteDescription,
    about,
    notice: notice?.trim(),
    contact: contact?.name || contact?.email ? contact : undefined,
    ...describeTerms(site),
    logo: logoPath(site),
    maxFiles: config.maxFiles,
    formats: FORMATS.map(({ names, extension }) => ({ name: names[0], extension })),
  };
}

export function describeTerms({ licence, acknowledgement }: Terms): Terms {
  return {
    licence: licence && { name: licence.name, url: webAddress(licence.url) },
    acknowledgement: acknowledgement?.trim(),
  };
}

/** The portal makes a link of it, which must not be able to run a script. */
function webAddress(url = ''): string | undefined {
  return /^https?:\/\//i.test(url) ? url : undefined;
}
