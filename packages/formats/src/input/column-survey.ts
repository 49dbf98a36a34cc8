import type { FieldType } from '../field';
import { readTime, type DateOrder } from './text-times';
import { isNullWord, readBoolean, readInteger, readReal, respellNumber } from './text-values';

export type InferredType = Extract<
  FieldType,
  'int' | 'long' | 'double' | 'boolean' | 'date' | 'timestamp' | 'text'
>;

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

/** The habits of whoever saved a file. */
export interface Conventions {
  readonly decimal: 'point' | 'comma';
  readonly dateOrder: DateOrder;
}

/** A type, and the convention under which its values are read. */
interface Reading extends Partial<Conventions> {
  readonly type: InferredType;
  readonly read: (text: string) => string | undefined;
}

/** Once a column has this many more words than numbers, they are no longer counted. */
const CLEARLY_TEXT = 20;
/** SExtractor's `X_IMAGE` is a measurement, so `image` counts only as a whole name. */
const LABEL_NAME = /(^|[^a-z])(id|name|label|version)$|^(image|img)$/i;
/** `1E5` may be a name as well as a number, so unlike `12.5` it does not show that `007` is a measurement. */
const WHOLE_WITH_EXPONENT = /^\d+e\d+$/i;
const MICROSECOND_LENGTH = '2000-01-01T00:00:00.000000'.length;

function numberReadings(decimal: Conventions['decimal']): Reading[] {
  const either = (read: Reading['read']): Reading['read'] =>
    decimal === 'point'
      ? (text) => read(text) ?? read(respellNumber(text, decimal))
      : (text) => read(respellNumber(text, decimal));
  return [
    { type: 'int', decimal, read: either((text) => readInteger(text, 32)) },
    { type: 'long', decimal, read: either((text) => readInteger(text, 64)) },
    { type: 'double', decimal, read: either(readReal) },
  ];
}

function timeReadings(dateOrder: DateOrder): Reading[] {
  const upTo =
    (length: number): Reading['read'] =>
    (text) => {
      const time = readTime(text, dateOrder);
      return time && time.length <= length ? time : undefined;
    };
  // What is finer than a microsecond stays text, since PostgreSQL would round it.
  return [
    { type: 'date', dateOrder, read: upTo(10) },
    { type: 'timestamp', dateOrder, read: upTo(MICROSECOND_LENGTH) },
  ];
}

/** In each chain, a reading takes all that those before it take. */
const CHAINS: readonly (readonly Reading[])[] = [
  numberReadings('point'),
  numberReadings('comma'),
  [{ type: 'boolean', read: readBoolean }],
  timeReadings('dmy'),
  timeReadings('mdy'),
];

const TEXT: Reading = { type: 'text', read: (text) => text };

/** Looks at every value of a column to find the narrowest type that holds them all. */
export class ColumnSurvey {
  unicode = false;
  /** The first value that two conventions read differently. */
  doubtful: { readonly text: string; readonly line: number } | undefined;
  /** The first `null`, which in a column of text is kept as a word. */
  nullWord: { readonly text: string; readonly line: number } | undefined;
  /** Those that it had while it could be more than text. */
  readonly wordsForNull = new Set<string>();
  /** The value that made text of the column. */
  private firstMisfit: { readonly text: string; readonly line: number } | undefined;
  /** How many values are numbers or times, and how many are not. */
  private fits = 0;
  private misfits = 0;
  private chains: Reading[][];
  private hasValues = false;
  private hasFractions = false;
  /** Whole numbers that are names: `007`, or too long for a double. */
  private hasPadding = false;
  private hasLongDigits = false;
  /** In a column of labels, such as a lens's images, `1.1` and `1.10` are not the same. */
  private hasOneDecimal = false;
  private hasFinalZero = false;
  private readonly holdsLabels: boolean;

  constructor(
    name: string,
    private readonly allowed: readonly InferredType[],
  ) {
    this.holdsLabels = LABEL_NAME.test(name);
    this.chains = CHAINS.map((chain) => chain.filter(({ type }) => allowed.includes(type))).filter(
      (chain) => chain.length > 0,
    );
  }

  /** False if no allowed type holds this value with those before it. */
  add(written: string, line: number): boolean {
    if (this.chains.length > 0) this.narrow(written.trim(), line);
    else if (this.firstMisfit && this.misfits < this.fits + CLEARLY_TEXT)
      this.tally(written.trim());
    if (written === 'null' || written === 'NULL') this.nullWord ??= { text: written, line };
    this.unicode ||= /[^\0-\x7f]/.test(written);
    return this.chains.length > 0 || this.allowed.includes('text');
  }

  /** The value that made text of a column in which most are numbers or times. */
  get oddOne(): { readonly text: string; readonly line: number } | undefined {
    return this.fits >= this.misfits ? this.firstMisfit : undefined;
  }

  get isText(): boolean {
    return this.allowed === ANY_TYPE && (this.chains.length === 0 || !this.hasValues);
  }

  get blank(): boolean {
    return !this.hasValues && this.allowed === ANY_TYPE;
  }

  /** The values of a convention under which this column is more than text. */
  readableUnder<Key extends keyof Conventions>(key: Key): Conventions[Key][] {
    return this.hasValues
      ? (this.chains.flatMap(([reading]) => reading?.[key] ?? []) as Conventions[Key][])
      : [];
  }

  /** The column's type, and how to read its values: null for a word for null, undefined for a misfit. */
  settle({ decimal, dateOrder }: Conventions): {
    type: InferredType;
    read: (text: string) => string | null | undefined;
  } {
    const readings = this.chains.flatMap((chain) => chain.slice(0, 1));
    const suits = (reading: Reading): boolean =>
      (reading.decimal ?? decimal) === decimal && (reading.dateOrder ?? dateOrder) === dateOrder;
    // In a file with decimal points, "4414,4415" is a list. A point is never anything else.
    const { type, read } =
      readings.find(suits) ??
      readings.find((reading) => reading.decimal !== 'comma' || !this.allowed.includes('text')) ??
      TEXT;
    const losesDigits =
      (this.hasPadding && !this.hasFractions) ||
      (this.hasLongDigits && type === 'double') ||
      (this.hasOneDecimal && this.hasFinalZero);
    if (type === 'text' || (this.allowed.includes('text') && (!this.hasValues || losesDigits)))
      return TEXT;
    return { type, read: (written) => (isNullWord(written.trim()) ? null : read(written.trim())) };
  }

  private tally(text: string): void {
    if (isNullWord(text)) return;
    const isNumber =
      this.allowed.includes('double') && readReal(text.replace(',', '.')) !== undefined;
    if (isNumber || readTime(text, 'dmy') !== undefined) this.fits++;
    else this.misfits++;
  }

  private narrow(text: string, line: number): void {
    if (isNullWord(text)) {
      this.wordsForNull.add(text);
      return;
    }
    this.hasValues = true;
    let earlier: string | undefined;
    for (const chain of this.chains) {
      let value: string | undefined;
      while (chain.length > 0 && (value = chain[0]?.read(text)) === undefined) chain.shift();
      if (
        earlier !== undefined &&
        value !== undefined &&
        value !== earlier &&
        Number(value) !== Number(earlier)
      )
        this.doubtful ??= { text, line };
      earlier = value ?? earlier;
    }
    if (this.chains.some((chain) => chain.length === 0))
      this.chains = this.chains.filter((chain) => chain.length > 0);

    if (this.chains.length > 0) this.fits++;
    else [this.firstMisfit, this.misfits] = [{ text, line }, 1];

    if (/^[+-]?\d+$/.test(text)) {
      this.hasPadding ||= /^[+-]?0\d/.test(text);
      this.hasLongDigits ||= text.length > 15 && !Number.isSafeInteger(Number(text));
    } else {
      this.hasFractions ||= !WHOLE_WITH_EXPONENT.test(text);
      this.hasOneDecimal ||= this.holdsLabels && /^\d+\.\d$/.test(text);
      this.hasFinalZero ||= this.holdsLabels && /^\d+\.\d+0$/.test(text);
    }
  }
}
