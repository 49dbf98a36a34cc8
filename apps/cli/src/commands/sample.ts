import { withDatabase } from '../configuration';
import { loadSample } from '../sample/sample';

export function sample(options: { rows?: number; replace?: boolean }): Promise<void> {
  return withDatabase((database, config) => loadSample(database, config, options));
}
