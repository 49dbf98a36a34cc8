import { useEffect, useEffectEvent } from 'react';

const TYPED_INTO =
  'input:not([type=checkbox], [type=radio]), textarea, [contenteditable], [role=dialog]';

/** Text that the user has marked is the browser's to copy. Several cells are not, since it would run them together. */
function hasMarkedText(): boolean {
  const marked = getSelection();
  if (!marked?.toString()) return false;
  const around = marked.getRangeAt(0).commonAncestorContainer;
  const element = around instanceof Element ? around : around.parentElement;
  return !element?.closest('[role=grid]') || element.closest('[role=gridcell]') !== null;
}

/** Ctrl-C anywhere on the page, since rows are also selected in the plots. `copy` says whether it had any. */
export function useCopyKey(copy: () => boolean): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const isCopy = event.key === 'c' && (event.ctrlKey || event.metaKey);
    if (!isCopy || document.activeElement?.closest(TYPED_INTO) || hasMarkedText()) return;
    if (copy()) event.preventDefault();
  });
  useEffect(() => {
    const stop = new AbortController();
    document.addEventListener('keydown', (event) => onKeyDown(event), stop);
    return () => stop.abort();
  }, []);
}
