import type { ReactNode } from 'react';
import type { ColumnFilter } from '../ordering';

/** The element that says what was made of a column's filter. */
export function noteIdOf(column: number): string {
  return `filter-note-${column}`;
}

interface Props {
  readonly filters: readonly ColumnFilter[];
  readonly onRemove: (column: number) => void;
}

/** Every filter, since its column may be hidden or out of view, and what is wrong with it. */
export function FilterList({ filters, onRemove }: Props): ReactNode {
  if (filters.length === 0)
    return (
      <small className="filters">
        <span>
          Filter by text, <code>&gt;1 &lt;2</code>, <code>1..2</code> or <code>null</code>.
        </span>
      </small>
    );
  return (
    <ul className="filters" aria-label="Filters" aria-live="polite">
      {filters.map(({ index, name, text, reading }) => {
        const [tone, note] =
          'problem' in reading
            ? ['bad', `Not applied. ${reading.problem}`]
            : [reading.remark ? 'warm' : '', reading.remark];
        return (
          <li key={index} className={`chip ${tone}`}>
            <span id={noteIdOf(index)}>
              <code>
                {name} {text}
              </code>
              {note && ` · ${note}`}
            </span>
            <button
              type="button"
              className="quiet small"
              aria-label={`Remove the filter on ${name}`}
              onClick={() => onRemove(index)}
            >
              ×
            </button>
          </li>
        );
      })}
    </ul>
  );
}
