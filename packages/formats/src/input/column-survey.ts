import type { FieldType } from '../field';
import { isNullWord, readBoolean, readInteger, readReal, readTime } from './text-values';

export type InferredType = Extract<
  FieldType,
  'int' | 'long' | 'float' | 'double' | 'boolean' | 'date' | 'timestamp' | 'text'
>;

const READERS: Readonly<Record<InferredType, (text: string) => string | undefined>> = {
  int: (text) => readInteger(text, 32),
  long: (text) => readInteger(text, 64),
  float: readReal,
  double: readReal,
  boolean: readBoolean,
  date: (text) => (text.length <= 11 ? readTime(text) : undefined),
  timestamp: readTime,
  text: (text) => text,
};

/** From the narrowest to the widest, which holds whatever the others do. */
export const ANY_TYPE: readonly InferredType[] = [
  'int',
  'long',
  'double',
  'boolean',
  'date',
  'timestamp',
  'text',
];

/** Looks at every value of a column to find the narrowest type that holds them all. */
export class ColumnSurvey {
  unicode = false;
  private candidates: readonly InferredType[];
  private hasValues = false;
  private hasFractions = false;
  /** Whole numbers that are names: `007`, or too long for a double. */
  private hasPadding = false;
  private hasLongDigits = false;

  constructor(
    private readonly allowed: readonly InferredType[],
    private readonly decimalComma = false,
  ) {
    this.candidates = allowed;
  }

  /** False if no allowed type holds this value with those before it. */
  add(text: string): boolean {
    this.unicode ||= /[^\0-\x7f]/.test(text);
    const [narrowest] = this.candidates;
    const value = this.respell(text);
    if (narrowest === 'text' || isNullWord(value)) return true;
    // A wider type of the same kind holds the value too, so the others need no test.
    if (!this.hasValues || !narrowest || READERS[narrowest](value) === undefined) {
      this.candidates = this.candidates.filter((type) => READERS[type](value) !== undefined);
    }
    this.hasValues = true;
    if (/^[+-]?\d+$/.test(value)) {
      this.hasPadding ||= /^[+-]?0\d/.test(value);
      this.hasLongDigits ||= value.length > 15 && !Number.isSafeInteger(Number(value));
    } else {
      this.hasFractions = true;
    }
    return this.candidates.length > 0;
  }

  get type(): InferredType {
    const [narrowest = 'text'] = this.candidates;
    if (!this.allowed.includes('text')) return narrowest;
    const losesDigits =
      (this.hasPadding && !this.hasFractions) || (this.hasLongDigits && narrowest === 'double');
    return !this.hasValues || losesDigits ? 'text' : narrowest;
  }

  get blank(): boolean {
    return !this.hasValues && this.allowed === ANY_TYPE;
  }

  /** Reads values of the type that was found. */
  reader(): (text: string) => string | null | undefined {
    const { type } = this;
    if (type === 'text') return (text) => text;
    const read = READERS[type];
    return (text) => {
      const value = this.respell(text);
      return isNullWord(value) ? null : read(value);
    };
  }

  private respell(text: string): string {
    return this.decimalComma ? text.trim().replace(',', '.') : text.trim();
  }
}
