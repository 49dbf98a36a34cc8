import { usePathname, useSearchParams } from 'next/navigation';
import { currentPage } from '../service/base-path';
import { keep, listKept, readKept, useKept } from '../service/kept';

function keyOf(path: string, parameters: { toString(): string }): string {
  return `draft ${path}?${parameters.toString()}`;
}

function currentKey(): string {
  return keyOf(currentPage(), new URLSearchParams(location.search));
}

/**
 * What the user has typed on this page and not yet run. It is kept under the page's address, so a
 * reload and Back find it. Until there is a draft, the page shows what its address says.
 */
export function useDraft<Draft>(
  fromAddress: (parameters: Pick<URLSearchParams, 'get' | 'getAll' | 'has'>) => Draft,
): [Draft, (change: (old: Draft) => Draft) => void] {
  const parameters = useSearchParams();
  const [draft] = useKept<Draft | null>(keyOf(usePathname(), parameters), null);
  return [
    draft ?? fromAddress(parameters),
    (change) => {
      // A run changes the address a moment before the page is drawn again, so this asks the browser.
      const old = readKept(currentKey()) as Draft | undefined;
      keep(currentKey(), change(old ?? fromAddress(new URLSearchParams(location.search))));
    },
  ];
}

/** For a draft that goes into a new address, so that Back shows the old one as it was run. */
export function dropDraft(): void {
  keep(currentKey(), undefined);
}

/** Keeps the draft among the earlier ones, before something else takes its place. */
export function setDraftAside(): void {
  keep(keyOf(currentPage(), `aside=${Date.now()}`), readKept(currentKey()));
}

/** The drafts of this page at all its addresses, the newest first. */
export function useAllDrafts(): unknown[] {
  // While a page is first drawn, `location` is still that of the one before.
  return listKept(keyOf(usePathname(), '')).map(([, draft]) => draft);
}
