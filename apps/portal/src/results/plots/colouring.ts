import * as Plot from '@observablehq/plot';
import type { ColumnInfo } from '../../../contract';
import type { Row } from '../../service/tap';
import { cellText, isNumeric, isTime } from '../../site/format';
import { numbersOf } from '../linked';
import { extentOf, positionsOf } from './axis';
import { usualAxis } from './first-axes';

const STEPS = 32;

/** None is near the orange of selected rows. */
const KINDS = ['#4f9bf0', '#e0457b', '#2fae7c', '#9a6be0', '#b5a300', '#20b8cc', '#a5673f'];
export const NO_COLOUR = '#8b93a3';

function steps(colours: readonly string[]): string[] {
  const scale = Plot.scale({ color: { type: 'linear', domain: [0, STEPS - 1], range: colours } });
  return Array.from({ length: STEPS }, (_, step) => String(scale.apply(step)));
}

/** Both ends of each stand out from a light page and from a dark one. */
const VALUES = steps(['#7a4fd0', '#3f7fd8', '#1fa9a0', '#5ec250', '#d5cb1c']);
export const DENSITIES = steps(['#4f9bf0', '#7458dc', '#c23aa8', '#ff5c7a']);

export type Legend =
  | {
      readonly kind: 'ramp';
      readonly colours: readonly string[];
      readonly ends: readonly [string, string];
      readonly note: string;
    }
  | {
      readonly kind: 'kinds';
      readonly entries: readonly (readonly [text: string, colour: string])[];
    };

export interface Colouring {
  readonly palette: readonly string[];
  /** Each row's place in the palette. NaN where it has none. */
  readonly shades: Float64Array;
  /** Whether the mean of two shades means something. */
  readonly isOrdered: boolean;
  readonly legend: Legend;
}

/** Colours the rows by a column: along a ramp for numbers and times, and else by the commonest values. */
export function colouringOf(
  column: ColumnInfo,
  columns: readonly ColumnInfo[],
  rows: readonly Row[],
  shown: readonly number[],
): Colouring {
  if (isNumeric(column) || isTime(column))
    return alongRamp(column, numbersOf(rows, columns, column.name), shown);
  const index = columns.indexOf(column);
  return byKind(
    rows.map((row) => cellText(row[index])),
    shown,
  );
}

function alongRamp(column: ColumnInfo, values: Float64Array, shown: readonly number[]): Colouring {
  const { isLog } = usualAxis({ name: '', label: '', column }, values, 'x');
  const positions = positionsOf(values, isLog);
  const extent = extentOf(positions, shown);
  const [least, most] = extent ?? [0, 0];
  const label = (position: number): string => {
    if (!extent) return '';
    if (isTime(column)) return new Date(position).toISOString().slice(0, 16).replace('T', ' ');
    // Enough digits to tell the ends apart, as for the MJDs of one night.
    const lost = Math.ceil(Math.log10(Math.abs(most / (most - least || most)) || 1));
    const digits = Math.min(15, 3 + Math.max(0, lost));
    return String(Number((isLog ? 10 ** position : position).toPrecision(digits)));
  };
  const hasGaps = shown.some((row) => Number.isNaN(positions[row]));
  const note = [column.unit, isLog && 'log', hasGaps && 'grey: no value']
    .filter(Boolean)
    .join(', ');
  return {
    palette: VALUES,
    shades: positions.map((position) => ((position - least) / (most - least || 1)) * (STEPS - 1)),
    isOrdered: true,
    legend: { kind: 'ramp', colours: VALUES, ends: [label(least), label(most)], note },
  };
}

function byKind(texts: readonly string[], shown: readonly number[]): Colouring {
  const counts = new Map<string, number>();
  for (const row of shown) {
    const text = texts[row] ?? '';
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const commonest = [...counts]
    .filter(([text]) => text !== '')
    .sort((a, b) => b[1] - a[1])
    .slice(0, KINDS.length)
    .map(([text]) => text);
  const entries = commonest.map((text, index) => [text, KINDS[index] ?? NO_COLOUR] as const);
  const others = counts.size - commonest.length;
  const rest = others === 1 && counts.has('') ? 'no value' : 'others';
  const places = new Map(commonest.map((text, index) => [text, index]));
  return {
    palette: KINDS,
    shades: Float64Array.from(texts, (text) => places.get(text) ?? NaN),
    isOrdered: false,
    legend: { kind: 'kinds', entries: others > 0 ? [...entries, [rest, NO_COLOUR]] : entries },
  };
}
