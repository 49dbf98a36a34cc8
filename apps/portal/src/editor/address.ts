import { address } from '../service/http';
import type { NewJob } from '../service/tap';
import { keepUploads } from './kept-uploads';

/** Where the editor opens with this query and its uploads. */
export function editorAddressFor({ query, uploads }: NewJob): Promise<string> {
  keepUploads(uploads);
  return Promise.resolve(address('/query', { adql: query }));
}
