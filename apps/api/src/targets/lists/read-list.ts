import { setImmediate } from 'node:timers/promises';
import type { ListLine, TargetList } from '@almagest/portal/contract/targets';
import { PositionError } from '@almagest/sky';
import { labelBelow } from './aligned-label';
import { kindOf } from './angle-cells';
import { cellsOf, readColumnRow } from './column-row';
import { readFreeRow } from './free-row';
import { withoutBullet, withoutNumber } from './numbering';
import { outlineOf, type Outline } from './outline';
import { inNumbers, planReading, type Choices, type Plan } from './plan';
import { LineError } from './line-error';
import { cutAfterNumber, cutRow, rowsOf, type Row } from './rows';
import { tidyLabel, type Target } from './target';

export type { Choices };

/** The rows that decide how a list is read. Some archives write a comment for each of their columns. */
const SAMPLE = { rows: 1500, characters: 200_000 };
/** Other requests get their turn after so many characters. */
const CHARACTERS_AT_ONCE = 20_000;
/** Fewer targets than this may well all lie below 24°. */
const TARGETS_THAT_SUGGEST_HOURS = 4;

/** How each line of a list reads. A bad line has its cause, and does not stop the others. */
export async function readList(
  text: readonly string[],
  choices: Choices,
  signal?: AbortSignal,
): Promise<TargetList> {
  const outline = outlineOf(sampleOf(text));
  const plan = planReading(outline, choices);
  const lines: ListLine[] = [];
  let characters = 0;
  for (const row of rowsOf(text)) {
    if ((characters += row.text.length + 1) > CHARACTERS_AT_ONCE) {
      await setImmediate(undefined, { signal });
      characters = 0;
    }
    if (row.isComment || row.line <= outline.headingEnd) continue;
    const target = readRow(row, outline, plan);
    if (target) lines.push({ line: row.line, ...target });
  }
  return {
    columns: plan.titles.map(tidyLabel),
    used: inNumbers(plan.columns),
    lines,
    notes: [...plan.notes, ...doubtAboutHours(lines, outline, plan)],
  };
}

function sampleOf(text: readonly string[]): Row[] {
  const sample: Row[] = [];
  let characters = 0;
  for (const row of rowsOf(text)) {
    characters += row.text.length;
    if (sample.push(row) === SAMPLE.rows || characters > SAMPLE.characters) break;
  }
  return sample;
}

/** Undefined for a repetition of the header, as in files that were joined. */
function readRow(row: Row, outline: Outline, plan: Plan): Target | undefined {
  const { header, heading, separator, hasNumberedNames } = outline;
  const text = withoutBullet(row.text, header);
  try {
    const usual = cutRow(text, separator);
    const cut =
      header?.position?.[0] === 1 ? cutAfterNumber(text, usual, header.names.length) : usual;
    if (cut.cells.join(' ') === header?.names.join(' ')) return undefined;
    if (/^((grand )?total|sum|mean|average):?$/i.test(cut.cells[0] ?? ''))
      throw new LineError('It sums up the other lines.');
    const target =
      (plan.isByColumns ? readColumnRow(cut, plan.columns, header, plan.conventions) : undefined) ??
      readFreeRow(hasNumberedNames ? withoutNumber(text) : text, outline, plan.conventions);
    const title = header?.names[plan.columns.label ?? -1];
    const label =
      cut.separator === ' ' && !target.name && title && heading && labelBelow(title, heading, text);
    return label ? { ...target, label: tidyLabel(label) } : target;
  } catch (error) {
    if (!(error instanceof LineError || error instanceof PositionError)) throw error;
    return { label: tidyLabel(text), problem: error.message };
  }
}

function doubtAboutHours(
  lines: readonly ListLine[],
  { header, example }: Outline,
  { columns, conventions }: Plan,
): string[] {
  const first = example && cellsOf(example, header)[columns.position[0] ?? -1];
  const isOpen = !conventions.unit && !header?.unit && kindOf(first) === 'decimal';
  const longitudes = lines.flatMap(({ position }) => position?.[0] ?? []);
  return isOpen &&
    longitudes.length >= TARGETS_THAT_SUGGEST_HOURS &&
    longitudes.every((ra) => ra < 24)
    ? ['Every RA is below 24, and was read as degrees. If they are hours, choose that unit.']
    : [];
}
