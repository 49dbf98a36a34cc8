/** A range that ends today, as the days or months in it. */
export interface Span {
  readonly label: string;
  readonly by: 'day' | 'month';
  readonly count: number;
}

export const SPANS = {
  month: { label: 'Last 30 days', by: 'day', count: 30 },
  year: { label: 'Last 12 months', by: 'month', count: 12 },
  years: { label: 'Last 5 years', by: 'month', count: 60 },
} as const satisfies Record<string, Span>;

/** In UTC, the earliest first: `2025-03-09`, or `2025-03`. */
export function periodsOf({ by, count }: Span, now: Date): string[] {
  const [year, month, day] = [now.getUTCFullYear(), now.getUTCMonth(), now.getUTCDate()];
  return Array.from({ length: count }, (_, index) => {
    const back = count - 1 - index;
    return by === 'day'
      ? new Date(Date.UTC(year, month, day - back)).toISOString().slice(0, 10)
      : new Date(Date.UTC(year, month - back)).toISOString().slice(0, 7);
  });
}
