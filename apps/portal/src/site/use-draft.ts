import { usePathname, useSearchParams } from 'next/navigation';
import { keep, listKept, readKept, useKept } from '../service/kept';

function keyOf(path: string, parameters: { toString(): string }): string {
  return `draft ${path}?${parameters.toString()}`;
}

function currentKey(): string {
  return keyOf(location.pathname, new URLSearchParams(location.search));
}

/**
 * What the user has typed on this page and not yet run. It is kept under the page's address, so a
 * reload and Back find it. Until there is a draft, the page shows `given`, which its address says.
 */
export function useDraft<Draft>(given: Draft): [Draft, (change: (old: Draft) => Draft) => void] {
  const key = keyOf(usePathname(), useSearchParams());
  const [draft] = useKept<Draft | null>(key, null);
  return [
    draft ?? given,
    (change) => keep(key, change((readKept(key) as Draft | undefined) ?? given)),
  ];
}

/** For a draft that goes into a new address, so that Back shows the old one as it was run. */
export function dropDraft(): void {
  keep(currentKey(), undefined);
}

/** Keeps the draft among the earlier ones, before something else takes its place. */
export function setDraftAside(): void {
  keep(keyOf(location.pathname, `aside=${Date.now()}`), readKept(currentKey()));
}

/** The drafts of this page at all its addresses, the newest first. */
export function useAllDrafts(): unknown[] {
  // While a page is first drawn, `location` is still that of the one before.
  return listKept(keyOf(usePathname(), '')).map(([, draft]) => draft);
}
