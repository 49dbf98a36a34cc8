// A short list is a field of the form like any other. A long one is kept with the browser's files,
// and the form has only its key: an id, a dot, and the number of its revision.

import { queryOptions, type QueryClient } from '@tanstack/react-query';
import { keepFiles, keptFiles } from '../service/kept-files';

/** Servers and mail programs cut longer addresses. */
const MAX_SHARED_LIST = 4000;

export interface ListPlace {
  readonly targets: string;
  readonly list: string;
}

const storageKey = (list: string): string => `list ${list.split('.')[0] ?? ''}`;
const cacheKey = (list: string): string[] => ['list text', list];

export function keptText(
  list: string,
): ReturnType<typeof queryOptions<string, Error, string, string[]>> {
  return queryOptions({
    queryKey: cacheKey(list),
    async queryFn() {
      const [kept] = await keptFiles(storageKey(list));
      // Earlier versions kept long lists in the tab.
      const text = (await kept?.file.text()) ?? sessionStorage.getItem(list);
      if (text === null)
        throw new Error(
          'This list was too long for a link, and this browser does not have it. Paste or open it again.',
        );
      return text;
    },
  });
}

/**
 * Where the form finds this text from now on. It replaces the list `before`, unless that is the one
 * in the page's address, which Back must find as it was run.
 */
export function placeText(client: QueryClient, text: string, before: string): ListPlace {
  if (text.length <= MAX_SHARED_LIST) return { targets: text, list: '' };
  const isRun = before === new URLSearchParams(location.search).get('list');
  const [id = '', revision] = (before && !isRun ? before : Date.now().toString(36)).split('.');
  const list = `${id}.${Number(revision ?? 0) + 1}`;
  if (!isRun) client.removeQueries({ queryKey: cacheKey(before) });
  client.setQueryData(cacheKey(list), text);
  void keepFiles(storageKey(list), [{ name: 'list', file: new File([text], 'list.txt') }]);
  return { targets: '', list };
}

/** Whether a change left so little of a list that the columns chosen for it mean nothing any more. */
export function isReplaced(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const keepsHeader = before.slice(0, start).includes('\n');
  return !keepsHeader && 2 * (start + end) <= before.length;
}
