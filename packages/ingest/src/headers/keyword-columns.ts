import {
  ANY_TYPE,
  isNullWord,
  readTime,
  type Card,
  type FieldType,
  type TextColumn,
} from '@almagest/formats';
import { readNumber } from '@almagest/sky';
import { columnNames } from '../columns/names';
import type { Frame } from './frame';
import { FIRST_FIELDS, LAST_FIELDS } from './frame-columns';
import { plainValue } from './keywords';

/** The column of one keyword, and what the files have shown of it. */
export interface KeywordColumn extends Omit<TextColumn, 'allowed'> {
  readonly index: number;
  /** How many files have it. */
  files: number;
  /** At least one file has a value without quotes, so the column may hold numbers or booleans. */
  unquoted: boolean;
  /** At least one value is like 03/04/2020. */
  hasDoubtfulDate: boolean;
}

/** A file's values, each with the index of its column. */
export type KeywordValues = [index: number, value: string][];

const FRAME_NAMES = [...FIRST_FIELDS, ...LAST_FIELDS].map(({ name }) => name);

/** Gives each keyword a column when a file first has it. */
export class KeywordColumns {
  private readonly byName = new Map<string, KeywordColumn>();

  /** `requiredType` gives the type of a column that cannot be widened for an odd value. */
  constructor(private readonly requiredType: (name: string) => FieldType | undefined) {}

  get all(): KeywordColumn[] {
    return [...this.byName.values()];
  }

  /** Adds a remark to the frame for each value that is left out. */
  take({ keywords, remarks }: Frame): KeywordValues {
    const cards = [...keywords.cards].filter(([, { value }]) => value !== '');
    const names = columnNames([...FRAME_NAMES, ...cards.map(headingOf)]).slice(FRAME_NAMES.length);
    return cards.flatMap(([keyword, card], place): KeywordValues => {
      const column = this.columnFor(names[place] ?? keyword, keyword, card);
      const [value, type] = [plainValue(card), this.requiredType(column.name)];
      if (type && !fits(value.trim(), type)) {
        remarks.push({ kind: 'misfit', detail: `${keyword} = ${value} is no ${type}` });
        return [];
      }
      column.files++;
      column.unquoted ||= card.kind === 'other' && !isNullWord(card.value);
      column.hasDoubtfulDate ||= /^\d\d?[-/]\d\d?[-/]\d{4}/.test(value);
      return [[column.index, value]];
    });
  }

  private columnFor(name: string, keyword: string, { comment }: Card): KeywordColumn {
    const known = this.byName.get(name);
    if (known) return known;
    const [, unit, description] = /^(?:\[([^\]]+)\])?\s*(.*)$/.exec(comment) ?? [];
    const column = {
      name,
      spelling: isPosition(keyword) ? undefined : keyword,
      unit,
      description: description || undefined,
      index: this.byName.size,
      files: 0,
      unquoted: false,
      hasDoubtfulDate: false,
    };
    this.byName.set(name, column);
    return column;
  }
}

function isPosition(keyword: string): boolean {
  return keyword === 'RA' || keyword === 'DEC';
}

/** `ra` and `dec` are the frame's position, so the keywords' own values need other names. */
function headingOf([keyword, card]: [string, Card]): string {
  if (!isPosition(keyword)) return keyword;
  return readNumber(plainValue(card).trim()) === undefined
    ? `${keyword}_text`
    : `${keyword}_number`;
}

function fits(value: string, type: FieldType): boolean {
  if (isNullWord(value)) return true;
  switch (type) {
    case 'short':
    case 'int':
    case 'long':
      return /^[+-]?\d+(\.0*)?$/.test(value);
    case 'float':
    case 'double':
      return readNumber(value) !== undefined;
    case 'date':
    case 'timestamp':
      return readTime(value) !== undefined;
    default:
      return true;
  }
}

/** The types that a keyword's column may get. What is in quotes is text, however much it looks like a number. */
export function allowedTypes(column: KeywordColumn, wasNotText: boolean): TextColumn['allowed'] {
  return column.unquoted || wasNotText ? ANY_TYPE : ['date', 'timestamp', 'text'];
}
