import { useRef, type ReactNode } from 'react';
import { MAX_WIDTH, MIN_WIDTH } from './layout';

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -20, ArrowRight: 20 };

interface Props {
  readonly name: string;
  readonly width: number;
  /** Undefined asks for the width that fits. */
  readonly onResize: (width: number | undefined) => void;
}

/** A column's right edge. It is dragged or moved with the arrows, and a double click or Enter resets it. */
export function Resizer({ name, width, onResize }: Props): ReactNode {
  const leftEdge = useRef(0);
  return (
    <div
      className="resizer"
      role="separator"
      tabIndex={0}
      aria-orientation="vertical"
      aria-label={`Width of ${name}`}
      aria-valuenow={width}
      aria-valuemin={MIN_WIDTH}
      aria-valuemax={MAX_WIDTH}
      onPointerDown={({ currentTarget, pointerId, clientX }) => {
        currentTarget.setPointerCapture(pointerId);
        leftEdge.current = clientX - width;
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId)) onResize(clientX - leftEdge.current);
      }}
      onDoubleClick={() => onResize(undefined)}
      onKeyDown={(event) => {
        const step = STEPS[event.key];
        if (step === undefined && event.key !== 'Enter') return;
        event.preventDefault();
        onResize(step === undefined ? undefined : width + step);
      }}
    />
  );
}
