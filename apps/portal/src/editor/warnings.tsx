import { useMemo, type ReactNode } from 'react';
import { check, type Known } from './assistance';

interface Props {
  readonly query: string;
  readonly known: Known;
}

/** Why the result of a valid query may not be what was meant. An underline alone is easy to miss. */
export default function Warnings({ query, known }: Props): ReactNode {
  const marks = useMemo(() => check(query, known), [query, known]);
  return marks
    .filter(({ severity }) => severity === 'warning')
    .map(({ from, to, message }) => (
      <p key={`${from} ${to}`} className="notice">
        <span>
          <code>{query.slice(from, to).slice(0, 80)}</code>: {message}
        </span>
      </p>
    ));
}
