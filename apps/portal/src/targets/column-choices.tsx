import type { ReactNode } from 'react';
import type { TargetList } from '../../contract/targets';
import { Choice } from '../site/field';
import type { ListChoices } from './list-reading';

type Options = readonly (readonly [value: string, label: string])[];

const COLUMNS = [
  ['Label column', 'labelColumn', 'label'],
  ['RA column', 'raColumn', 'ra'],
  ['Dec column', 'decColumn', 'dec'],
] as const;

const UNITS: Options = [
  ['', 'As written'],
  ['degrees', 'Degrees, also 12:30:00'],
  ['hours', 'Hours, also 12.5'],
  ['radians', 'Radians, Dec too'],
];

const FRAMES: Options = [
  ['', 'As written'],
  ['ICRS', 'ICRS, J2000'],
  ['B1950', 'B1950'],
  ['galactic', 'Galactic'],
  ['ecliptic', 'Ecliptic'],
];

interface Props {
  /** Undefined if it could not be read, which a choice may be the cause of, or the cure. */
  readonly list: TargetList | undefined;
  readonly choices: ListChoices;
  readonly change: (choices: Partial<ListChoices>) => void;
}

export function ColumnChoices({ list, choices, change }: Props): ReactNode {
  const columns = (list?.columns ?? []).map(
    (title, index) => [String(index + 1), `${index + 1}: ${title}`] as const,
  );
  const hasColumns = columns.length > 1 || COLUMNS.some(([, key]) => choices[key]);
  return (
    <>
      {hasColumns && (
        <div className="row">
          {COLUMNS.map(([label, key, role]) => (
            <Choice
              key={key}
              label={label}
              value={choices[key] || String(list?.used[role] ?? 0)}
              options={[
                ...columns,
                ['0', 'None'],
                ...(choices[key] ? [['', 'As found'] as const] : []),
              ]}
              onChange={(column) => change({ [key]: column })}
            />
          ))}
        </div>
      )}
      <div className="row">
        <Choice
          label="Unit of RA"
          value={choices.raUnit}
          options={UNITS}
          onChange={(raUnit) => change({ raUnit })}
        />
        <Choice
          label="Frame"
          value={choices.frame}
          options={FRAMES}
          onChange={(frame) => change({ frame })}
        />
      </div>
    </>
  );
}
