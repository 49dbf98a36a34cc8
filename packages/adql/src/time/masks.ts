import { quoted } from '../diagnostics';
import type { Reporter } from '../reporter';
import { knownText } from '../tree/literals';
import type { Expression } from '../tree/nodes';

// Oracle's date masks, compiled to PostgreSQL's templates. PostgreSQL skips text that it does
// not understand, so a pattern takes the text apart first.

interface MaskField {
  /** PostgreSQL's spelling, if it differs. */
  readonly template?: string;
  /** What the field looks like; absent for one that can only be printed. */
  readonly pattern?: string;
}

const TWO_DIGITS = '([0-9]{1,2})';
const FRACTION = '([0-9]{1,6})[0-9]*';
const YEAR = '([0-9]{4})';

/** A field stands before those that it begins with. */
const FIELDS: Readonly<Record<string, MaskField>> = {
  YYYY: { pattern: YEAR },
  RRRR: { pattern: YEAR, template: 'YYYY' },
  IYYY: {},
  YY: { pattern: TWO_DIGITS },
  RR: { pattern: TWO_DIGITS, template: 'YY' },
  MONTH: { pattern: '([A-Za-z]{3,9})' },
  MON: { pattern: '([A-Za-z]{3})' },
  MM: { pattern: TWO_DIGITS },
  DDD: { pattern: '([0-9]{1,3})' },
  DD: { pattern: TWO_DIGITS },
  DAY: {},
  DY: {},
  D: {},
  HH24: { pattern: TWO_DIGITS },
  HH12: { pattern: TWO_DIGITS },
  HH: { pattern: TWO_DIGITS },
  MI: { pattern: TWO_DIGITS },
  SSSSS: { pattern: '([0-9]{1,5})' },
  SS: { pattern: TWO_DIGITS },
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((digits) => [`FF${digits}`, { pattern: FRACTION }])),
  ...Object.fromEntries(
    ['FF7', 'FF8', 'FF9', 'FF'].map((name) => [name, { pattern: FRACTION, template: 'US' }]),
  ),
  AM: { pattern: '([AaPp][Mm])' },
  PM: { pattern: '([AaPp][Mm])' },
  J: { pattern: '([0-9]{1,7})' },
  Q: {},
  IW: {},
  WW: {},
};

const PIECE = new RegExp(
  `(${Object.keys(FIELDS).join('|')})|"([^"]*)"|([^A-Z0-9"]|[TZ])|[^]`,
  'gi',
);
const SEPARATORS = '[^0-9A-SU-Za-z]*';
const MAX_MASK_LENGTH = 100;

type Piece = { readonly text: string; readonly field?: MaskField };

function splitMask(mask: Expression, reporter: Reporter): Piece[] {
  const text = knownText(mask, 'A date mask', reporter);
  if (text.length > MAX_MASK_LENGTH) {
    reporter.fail(mask.span, `A date mask can have at most ${MAX_MASK_LENGTH} characters`);
  }
  return [...text.matchAll(PIECE)].map(({ 1: name, 2: inQuotes, 3: separator, index }) => {
    if (name) return { text: name, field: FIELDS[name.toUpperCase()] ?? {} };
    const hint = "Write a mask like 'YYYY-MM-DD HH24:MI:SS.FF'.";
    const cause = `The date mask is not understood from ${quoted(text.slice(index))}`;
    return { text: inQuotes ?? separator ?? reporter.fail(mask.span, cause, hint) };
  });
}

export function printingTemplate(mask: Expression, reporter: Reporter): string {
  return splitMask(mask, reporter)
    .map(({ text, field }) =>
      field ? (field.template ?? text) : `"${text.replaceAll('\\', '\\\\')}"`,
    )
    .join('');
}

/** A pattern that captures each field, and the template for those fields with spaces between. */
export function readingTemplate(
  mask: Expression,
  reporter: Reporter,
): { pattern: string; template: string } {
  const pieces = splitMask(mask, reporter);
  const fields = pieces.flatMap(({ text, field }) => (field ? [{ text, ...field }] : []));
  if (fields.length === 0) reporter.fail(mask.span, 'The date mask has no field');
  const patterns = fields.map(
    ({ text, pattern }) =>
      pattern ?? reporter.fail(mask.span, `A date cannot be read with ${quoted(text)}`),
  );
  // Each field is optional once those after it are missing: the text may be shorter than its mask.
  const nested = patterns.reduceRight((rest, pattern) => `${pattern}(?:${SEPARATORS}${rest})?`);
  return {
    pattern: `^${SEPARATORS}${nested}[ TZ]*$`,
    template: fields
      .map(({ text, template }) =>
        text.toUpperCase().startsWith('FF') ? 'US' : (template ?? text.toUpperCase()),
      )
      .join(' '),
  };
}
