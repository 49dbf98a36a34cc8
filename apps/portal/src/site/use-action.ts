import { useMutation } from '@tanstack/react-query';
import { useRef, type MouseEvent } from 'react';

export interface Action<Input, Outcome> {
  readonly start: (input: Input) => void;
  readonly isPending: boolean;
  readonly error: Error | null;
  readonly outcome: Outcome | undefined;
}

/** Something that the user starts. Starting it again while it is under way does nothing. */
export function useAction<Outcome, Input = void>(
  act: (input: Input) => Promise<Outcome>,
): Action<Input, Outcome> {
  // A button is disabled only at the next render, which a double click can beat.
  const isUnderWay = useRef(false);
  const { mutate, isPending, error, data } = useMutation({
    mutationFn: act,
    onSettled: () => (isUnderWay.current = false),
  });
  const start = (input: Input): void => {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    mutate(input);
  };
  return { start, isPending, error, outcome: data };
}

/** The second click of a double click may land on a button that has just moved under the pointer. */
export function onSingleClick(handle: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail <= 1) handle();
  };
}
