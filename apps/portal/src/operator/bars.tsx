import * as Plot from '@observablehq/plot';
import { useCallback, type ReactNode } from 'react';
import { useSize } from '../site/use-size';

const HEIGHT = 170;
const [LEFT, RIGHT] = [56, 32];
const PIXELS_FOR_A_LABEL = 80;

interface Props {
  readonly title: string;
  /** One for each period, in order. */
  readonly bars: readonly { readonly period: string; readonly value: number }[];
  readonly format: (value: number) => string;
}

export function Bars({ title, bars, format }: Props): ReactNode {
  const [watch, { width }] = useSize();
  const total = format(bars.reduce((sum, { value }) => sum + value, 0));
  const draw = useCallback(
    (holder: HTMLElement | null) => {
      if (width > 0) holder?.replaceChildren(plotOf({ bars, format }, width));
    },
    [bars, format, width],
  );
  return (
    <figure ref={watch}>
      <figcaption>
        {title} <strong>{total}</strong>
      </figcaption>
      <div ref={draw} role="img" aria-label={`${title} over time`} style={{ height: HEIGHT }} />
    </figure>
  );
}

function plotOf({ bars, format }: Omit<Props, 'title'>, width: number): Element {
  const periods = bars.map(({ period }) => period);
  const step = Math.ceil((periods.length * PIXELS_FOR_A_LABEL) / Math.max(1, width - LEFT - RIGHT));
  const plot = Plot.plot({
    width,
    height: HEIGHT,
    marginLeft: LEFT,
    marginRight: RIGHT,
    marginTop: 12,
    style: { fontSize: '11px', fontFamily: 'inherit', background: 'none' },
    x: {
      type: 'band',
      label: null,
      domain: periods,
      // Counted from the end, so that the current period has a label.
      ticks: periods.filter((_, index) => (periods.length - 1 - index) % step === 0),
    },
    y: {
      label: null,
      grid: true,
      nice: true,
      ticks: 4,
      domain: [0, Math.max(1, ...bars.map(({ value }) => value))],
      tickFormat: (value: number) => (Number.isInteger(value) ? format(value) : ''),
    },
    marks: [
      Plot.barY(bars, {
        x: 'period',
        y: 'value',
        fill: 'var(--accent)',
        title: ({ period, value }: Props['bars'][number]) => `${period}: ${format(value)}`,
      }),
      Plot.ruleY([0]),
    ],
  });
  plot.setAttribute('aria-hidden', 'true');
  return plot;
}
