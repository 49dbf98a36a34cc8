import type { RequestParameters } from '../http/parameters';

const MAX_IDS = 1000;

export interface LinksRequest {
  readonly ids: readonly string[];
  /** Some IDs were left out. The answer says so, and clients then ask again for the rest. */
  readonly overflowed: boolean;
}

export function readLinksRequest(parameters: RequestParameters): LinksRequest {
  const ids = [...new Set(parameters.all('id'))];
  return { ids: ids.slice(0, MAX_IDS), overflowed: ids.length > MAX_IDS };
}
