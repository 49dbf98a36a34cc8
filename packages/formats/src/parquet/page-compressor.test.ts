import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { PageCompressor } from './page-compressor';

const noise = (length: number) =>
  createHash('shake128', { outputLength: length }).update(String(length)).digest();

test('each page unpacks by itself, also after later ones were compressed', async () => {
  const pages = [noise(1), noise(300_000), Buffer.alloc(2_000_000), noise(65_536), noise(7)];
  const compressor = new PageCompressor();
  const members = [];
  for (const page of pages) members.push(await compressor.compress(page));
  compressor.close();
  const matches = members.map((pieces, i) => gunzipSync(Buffer.concat(pieces)).equals(pages[i]));
  expect(matches).toEqual(pages.map(() => true));
});
