import { basename } from 'node:path';
import { shared } from './shared';

/** In an ordinary run these suites go through nginx, and the others do not. So both ways are tested, and no suite runs twice. */
const UNDER_SUB_PATH = ['downloads', 'editor', 'frames', 'jobs', 'samp', 'search', 'session'];

function isUnderSubPath() {
  const way = process.env.ALMAGEST_TEST_PORTAL;
  if (way === 'root' || way === 'sub-path') return way === 'sub-path';
  if (way) throw new Error(`ALMAGEST_TEST_PORTAL must be root or sub-path, not "${way}"`);
  const suite = basename(expect.getState().testPath ?? '', '.test.ts');
  return shared.subPath !== undefined && UNDER_SUB_PATH.includes(suite);
}

/** Where the running suite finds the shared instance's portal. It has no slash at its end. */
export function portalUrl() {
  if (!isUnderSubPath()) return shared.url;
  if (!shared.subPath) throw new Error(`A sub-path needs nginx: ${shared.missing.nginx}`);
  return shared.subPath.url;
}
