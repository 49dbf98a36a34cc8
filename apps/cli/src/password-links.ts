import { invalid, type Config, type NewPasswordLink } from '@almagest/archive';
import { serviceUrl } from './configuration';
import { complain } from './terminal';

const [USUAL_DAYS, MAX_DAYS] = [7, 90];

export interface LinkOptions {
  readonly days?: number;
}

/** How long links are to last. `option` is the one that asks for them. */
export function linkDays({ days }: LinkOptions, wantsLinks = false, option = ''): number {
  if (days === undefined) return USUAL_DAYS;
  if (!wantsLinks) throw invalid(`--days says how long a link lasts, and needs ${option}.`);
  if (days < 1 || days > MAX_DAYS) throw invalid(`--days must be from 1 to ${MAX_DAYS}.`);
  return days;
}

/** A browser sends what follows the # to no server, so the secret reaches no log and no Referer. */
export function addressOf({ secret }: NewPasswordLink, config: Config): string {
  return `${serviceUrl(config)}/account#link=${secret}`;
}

export function remarkOnAddress(config: Config): void {
  if (!config.publicUrl)
    complain(`If users do not reach the archive at ${serviceUrl(config)}, set PUBLIC_URL.`);
}
