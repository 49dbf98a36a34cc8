import { invalid, quoted } from '@almagest/archive';
import {
  CALIBRATION_ROLES,
  enclosed,
  type CalibrationKind,
  type CalibrationRules,
  type Tolerance,
} from '@almagest/archive/publishing';
import { z, type ZodType } from 'zod';
import { translateForRow } from '../columns/row-expression';
import { Misstatement, within as withinEntry } from '../yaml/misstatement';
import { columnList, mappingOf, oneOf, requiredText, section, text } from '../yaml/values';
import {
  indexColumn,
  NUMBER,
  requireColumn,
  requireFiles,
  SINGLE_VALUE,
  TIME,
  type Feature,
  type UnpublishedTable,
} from './feature';

const MAX_KINDS = 32;
const MAX_TAKE = 1000;
const MAX_DAYS = 100_000;

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;

const TIME_OR_DAYS = {
  types: [...TIME.types, ...NUMBER.types],
  inWords: 'a time or a number of days',
};

/** Each frame gets the table's darks, flats and other calibrations that suit it. */
export const calibrations: Feature<CalibrationRules> = {
  label: 'Calibrations',
  summarize: ({ kinds }) => kinds.map(({ name }) => name).join(', '),

  schema: () =>
    section('calibrations', {
      time: requiredText('calibrations').describe(
        "The column with a row's time, or with a number of days such as an MJD.",
      ),
      for: requiredText('calibrations')
        .optional()
        .describe(
          'An ADQL condition for the rows that get calibrations. By default, those that are of no kind.',
        ),
      kinds: mappingOf('The kinds of calibrations', kindSchema())
        .refine(
          ({ size }) => size > 0 && size <= MAX_KINDS,
          `calibrations needs from 1 to ${MAX_KINDS} kinds`,
        )
        .refine(
          (kinds) => [...kinds.keys()].every((name) => /^[a-z][\w-]{0,39}$/i.test(name)),
          'The name of a kind of calibration is one word, such as lamp_off',
        )
        .transform((kinds) =>
          [...kinds].map(([name, kind]) => ({ name, ...kind, role: kind.role ?? usualRole(name) })),
        )
        .describe('The kinds of calibration, by names of your choice.'),
    }).describe('The rules by which a frame gets its calibrations from the same table.'),

  toEntry: ({ time, for: frames, kinds }) => ({
    time,
    for: frames,
    kinds: Object.fromEntries(kinds.map((kind) => [kind.name, entryOf(kind)])),
  }),

  check(rules, table) {
    requireFiles(table, 'calibrations');
    requireCondition(rules.for, 'for', table);
    const kinds = rules.kinds.map((kind) => {
      try {
        return checkedKind(kind, table);
      } catch (error) {
        throw withinEntry(kind.name, error);
      }
    });
    return {
      ...rules,
      time: requireColumn(table, 'calibrations', rules.time, TIME_OR_DAYS),
      kinds,
    };
  },

  // Calibrations are looked for in a window of time.
  index: ({ time }, table, rows) => indexColumn(time, table, rows),
};

function kindSchema(): ZodType<
  Omit<CalibrationKind, 'name' | 'role'> & { role?: CalibrationKind['role'] | undefined }
> {
  const place = 'A kind of calibration';
  const number = (
    key: string,
    isAllowed: (value: number) => boolean,
    inWords: string,
  ): ZodType<number> => {
    const error = `${place} needs ${key}: ${inWords}`;
    return z
      .string(error)
      .refine((written) => DECIMAL.test(written) && isAllowed(Number(written)), error)
      .transform(Number);
  };
  return section(place, {
    role: oneOf('role', CALIBRATION_ROLES)
      .optional()
      .describe(
        "DataLink's term for it. By default the kind's name if that is one, and else calibration.",
      ),
    where: requiredText(place).describe('An ADQL condition for the rows of this kind.'),
    for: requiredText(place)
      .optional()
      .describe(
        'An ADQL condition for the rows that get this kind, which may be other calibrations.',
      ),
    match: columnList('match').describe("The columns that must equal the frame's."),
    within: mappingOf('within', toleranceSchema())
      .optional()
      .describe("How far a column may be from the frame's value: in its own unit, or like 1%."),
    days: number(
      'days',
      (days) => days <= MAX_DAYS,
      `a number from 0 to ${MAX_DAYS}, without a unit`,
    ).describe('How long before or after the frame it may have been taken.'),
    take: number(
      'take',
      (take) => Number.isInteger(take) && take >= 1 && take <= MAX_TAKE,
      `a whole number from 1 to ${MAX_TAKE}`,
    ).describe('How many a frame gets, the nearest in time first.'),
  }).transform(({ match = [], within = [], ...rest }) => ({
    ...rest,
    match,
    within: [...within].map(([column, tolerance]) => ({ column, ...tolerance })),
  }));
}

function toleranceSchema(): ZodType<Omit<Tolerance, 'column'>> {
  const amountOf = (written: string): string => written.replace(/ ?%$/, '');
  return text('A tolerance')
    .refine(
      (written) => DECIMAL.test(amountOf(written)),
      "A tolerance is a number in the column's own unit, or a share like 1%",
    )
    .transform((written) => ({
      amount: Number(amountOf(written)),
      isPercent: written.endsWith('%'),
    }));
}

/** `Darks` says what it is, as `dark` does. */
function usualRole(name: string): CalibrationKind['role'] {
  return (
    CALIBRATION_ROLES.find((role) => new RegExp(`^${role}(e?s)?$`, 'i').test(name)) ?? 'calibration'
  );
}

function entryOf({
  name,
  role,
  where,
  for: frames,
  match,
  within,
  days,
  take,
}: CalibrationKind): object {
  const tolerances = within.map(
    ({ column, amount, isPercent }) => [column, isPercent ? `${amount}%` : amount] as const,
  );
  return {
    role: role === usualRole(name) ? undefined : role,
    where,
    for: frames,
    match: match.length > 0 ? match : undefined,
    within: within.length > 0 ? Object.fromEntries(tolerances) : undefined,
    days,
    take,
  };
}

function checkedKind(kind: CalibrationKind, table: UnpublishedTable): CalibrationKind {
  requireCondition(kind.where, 'where', table);
  requireCondition(kind.for, 'for', table);
  const match = kind.match.map((name) => requireColumn(table, 'calibrations', name, SINGLE_VALUE));
  const within = kind.within.map((tolerance) => ({
    ...tolerance,
    column: requireColumn(table, 'calibrations', tolerance.column, NUMBER),
  }));
  const twice = within.find(({ column }) => match.includes(column));
  if (twice)
    throw invalid(
      `The kind ${kind.name} has ${quoted(twice.column)} under both match and within, so its tolerance would never count.`,
    );
  return { ...kind, match, within };
}

function requireCondition(
  condition: string | undefined,
  key: string,
  table: UnpublishedTable,
): void {
  if (condition === undefined) return;
  translateForRow(
    `CASE WHEN ${enclosed(condition)} THEN 1 END`,
    table,
    (cause) =>
      new Misstatement(`In the calibrations' condition ${quoted(condition)}: ${cause}`, [key]),
  );
}
