// How people spell values in text files. Each reader gives the spelling of a `Cell`, or
// undefined if the text is no such value.

const NULLS = new Set([
  '',
  'null',
  'nan',
  '-nan',
  'n/a',
  'na',
  '#n/a',
  'none',
  '-',
  '--',
  '\\n',
  '?',
]);

/** In a column of numbers or times. In a column of text, these words are words. */
export function isNullWord(text: string): boolean {
  return text.length <= 4 && NULLS.has(text.toLowerCase());
}

export function readInteger(text: string, bits: 16 | 32 | 64): string | undefined {
  if (!/^[+-]?\d{1,30}$/.test(text)) return undefined;
  if (text.length < 5 || (bits > 16 && text.length < 10)) return text;
  const value = BigInt(text);
  return BigInt.asIntN(bits, value) === value ? text : undefined;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export function readReal(text: string): string | undefined {
  if (DECIMAL.test(text)) {
    if (text.length < 300 && !/[eE][+-]?\d{3}/.test(text)) return text;
    // PostgreSQL refuses what underflows.
    const value = Number(text);
    return Number.isFinite(value) ? String(value) : undefined;
  }
  if (/^[+-]?nan$/i.test(text)) return 'NaN';
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
  // Fortran's exponent, and a word processor's minus.
  const respelled = text.replace(/[dD](?=[+-]\d+$)/, 'e').replace('−', '-');
  return respelled === text ? undefined : readReal(respelled);
}

export function readBoolean(text: string): string | undefined {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() : undefined;
}

const TIME =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(\.\d*)?)? ?(?:Z|UTC?|([+-])(\d\d):?(\d\d)?)?|Z)?$/;

/** A date, or a timestamp in UTC. */
export function readTime(text: string): string | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const field = (group: number): number => Number(match[group] ?? 0);
  const time = new Date(0);
  time.setUTCFullYear(field(1), field(2) - 1, field(3));
  const real =
    field(1) > 0 &&
    time.getUTCMonth() === field(2) - 1 &&
    field(4) < 24 &&
    field(5) < 60 &&
    field(6) <= 60;
  if (!real) return undefined;
  if (match[4] === undefined) return time.toISOString().slice(0, 10);
  const offset = (match[8] === '-' ? -1 : 1) * (field(9) * 60 + field(10));
  time.setUTCHours(field(4), field(5) - offset, field(6));
  const fraction = match[7]?.replace(/\.?0*$/, '') ?? '';
  // PostgreSQL would round what is finer than a microsecond.
  return fraction.length > 7 ? undefined : time.toISOString().slice(0, 19) + fraction;
}
