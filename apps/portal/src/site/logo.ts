import type { Site } from '../../contract';
import { pathOnHost } from '../service/base-path';

const STAR = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><circle cx="16" cy="16" r="16" fill="#1d3461"/><path d="M16 4l2.6 9.4L28 16l-9.4 2.6L16 28l-2.6-9.4L4 16l9.4-2.6z" fill="#ffd98a"/></svg>`;

/** The address of the site's logo, or else of Almagest's own. */
export function logoOf(site: Site | undefined): string {
  return site?.logo ? pathOnHost(site.logo) : `data:image/svg+xml,${encodeURIComponent(STAR)}`;
}
