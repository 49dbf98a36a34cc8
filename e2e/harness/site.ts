import { createHash } from 'node:crypto';
import { openDatabase, readConfig, type Site } from '@almagest/archive';
import { writeSite } from '@almagest/archive/publishing';

/** Sets the site of an installation. Its APIs hear of that a moment later. */
export async function setSite(settings: NodeJS.ProcessEnv, site: Site, svgLogo?: string) {
  const bytes = svgLogo === undefined ? undefined : Buffer.from(svgLogo);
  const logo = bytes && {
    path: '/srv/archive/logo.svg',
    mediaType: 'image/svg+xml',
    digest: createHash('sha256').update(bytes).digest('hex'),
  };
  const database = await openDatabase(readConfig(settings));
  await writeSite(database.pool, { ...site, logo }, bytes).finally(() => database.close());
}
