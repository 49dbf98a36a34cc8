import { isCoarse, readPosition } from '@almagest/sky';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { locating, type Located } from '../../targets/locate';
import { useSettled } from '../../targets/use-settled';

/** Where a typed position or name lies, or why that cannot be told. Undefined while it is empty or looked up. */
export function useCentre(typed: string): Located | Error | undefined {
  const text = typed.trim();
  // A position needs no request, so a region that is drawn shows at once.
  const exact = useMemo(() => exactPosition(text), [text]);
  const isSettled = useSettled(text) === text;
  const { data, error } = useQuery({
    ...locating(text),
    enabled: isSettled && text !== '' && !exact,
  });
  return exact ?? data ?? error ?? undefined;
}

function exactPosition(text: string): Located | undefined {
  try {
    const written = readPosition(text);
    return written && !isCoarse(written) ? { position: written.position } : undefined;
  } catch {
    // It may be a name. If it is not, the look-up gives this error.
    return undefined;
  }
}
