import type { ReactNode } from 'react';
import { Choice } from '../../site/field';
import type { AxisChoice } from './axis';
import type { Axis } from './chart';

interface Props {
  readonly label: 'x' | 'y';
  readonly axis: Axis | undefined;
  readonly options: readonly (readonly [name: string, label: string])[];
  readonly onName: (name: string) => void;
  readonly onChange: (changes: Partial<AxisChoice>) => void;
}

/** What one axis shows, and on which scale. */
export function AxisFields({ label, axis, options, onName, onChange }: Props): ReactNode {
  return (
    <div className="axis">
      <Choice label={label} value={axis?.name ?? ''} options={options} onChange={onName} />
      {axis && (
        <>
          <button
            type="button"
            className="small quiet"
            aria-label={`Log scale for ${label}`}
            aria-pressed={axis.isLog}
            disabled={axis.holdsTimes}
            onClick={() => onChange({ isLog: !axis.isLog, range: undefined })}
          >
            log
          </button>
          <button
            type="button"
            className="small quiet"
            aria-label={`Flip ${label}`}
            aria-pressed={axis.isFlipped}
            onClick={() => onChange({ isFlipped: !axis.isFlipped })}
          >
            flip
          </button>
        </>
      )}
    </div>
  );
}
