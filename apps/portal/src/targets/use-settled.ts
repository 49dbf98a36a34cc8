import { useEffect, useState } from 'react';

const PAUSE_MILLISECONDS = 400;

/** The text as it was when the typing last paused, so that not every key asks the service. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
