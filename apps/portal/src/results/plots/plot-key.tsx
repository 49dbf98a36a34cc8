import type { ReactNode } from 'react';
import type { Legend } from './colouring';

/** What the colours of a plot mean. */
export function PlotKey({ legend }: { legend: Legend }): ReactNode {
  return (
    <span className="key" role="group" aria-label="Legend">
      {legend.kind === 'ramp' ? (
        <span>
          {legend.ends[0]}
          <span
            className="ramp"
            style={{ background: `linear-gradient(to right, ${legend.colours.join()})` }}
          />
          {legend.ends[1]} {legend.note}
        </span>
      ) : (
        legend.entries.map(([text, background]) => (
          <span key={background} className="kind" title={text}>
            <span className="swatch" style={{ background }} />
            {text}
          </span>
        ))
      )}
    </span>
  );
}
