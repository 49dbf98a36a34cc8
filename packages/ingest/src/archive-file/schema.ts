import { resolve } from 'node:path';
import { quoted } from '@almagest/archive';
import { z } from 'zod';
import type { Descriptor } from '../descriptor/descriptor';
import { headerChoices } from '../descriptor/header-choices';
import { descriptorEntries } from '../descriptor/schema';
import { SEPARATOR_NAMES, separatorNamed, type ReadingOptions } from '../sources/reading-options';
import { hints, jsonSchemaOf, type JsonSchema } from '../yaml/json-schema';
import { flag, listOf, mappingOf, oneOf, section, text } from '../yaml/values';
import { decisionEntry, type DecisionEntry } from './decision-entries';
import { siteEntry, type SiteEntry } from './site-entry';

/** A descriptor, and where the rows come from. With `headers`, even an empty one, the sources are FITS frames. */
export interface TableEntry extends Descriptor {
  /** Absolute paths, which may have wildcards. */
  readonly source?: readonly string[] | undefined;
  readonly reading?: ReadingOptions | undefined;
  readonly keep_names?: boolean | undefined;
  readonly updates?: readonly string[] | undefined;
  readonly renamed_from?: string | undefined;
  readonly decisions?: readonly DecisionEntry[] | undefined;
}

export interface ArchiveEntries {
  readonly site?: SiteEntry | undefined;
  readonly tables?: ReadonlyMap<string, TableEntry> | undefined;
}

function pathIn(folder: string, place: string): z.ZodType<string> {
  return text(place)
    .min(1, `${place} is empty`)
    .transform((path) => resolve(folder, path));
}

function readingEntry(folder: string): z.ZodType<ReadingOptions> {
  return section('reading', {
    pick: text('pick').optional().describe("Which of a file's tables, by number or name."),
    readme: pathIn(folder, 'readme')
      .optional()
      .describe('The CDS ReadMe that describes the files.'),
    columns: listOf(text('Each name in columns'))
      .optional()
      .describe('Names in place of those in the file.'),
    header_line: text('header_line')
      .regex(/^\d{1,9}$/, 'header_line must be a whole number')
      .transform(Number)
      .optional(),
    separator: text('separator')
      .transform(separatorNamed)
      .pipe(z.string(`separator must be ${SEPARATOR_NAMES}`))
      .optional(),
    nulls: listOf(text('Each mark in nulls'))
      .optional()
      .describe('What else stands for a missing value.'),
    encoding: text('encoding').optional(),
    date_order: oneOf('date_order', ['dmy', 'mdy']).optional(),
    decimal: oneOf('decimal', ['point', 'comma']).optional(),
  }).transform(({ header_line: headerLine, date_order: dateOrder, ...others }) => ({
    ...others,
    headerLine,
    dateOrder,
  }));
}

const frames = z.preprocess((node) => {
  if (typeof node !== 'string' || node === '') return node;
  return /^(true|yes)$/i.test(node) ? new Map() : /^(false|no)$/i.test(node) ? undefined : node;
}, headerChoices.optional());
hints.add(frames, { acceptsFlag: true });

/** Relative paths in the file start from `folder`. */
export function archiveSchema(folder: string): z.ZodType<ArchiveEntries> {
  const table = section(([, name]) => `The table ${quoted(String(name))}`, {
    source: listOf(pathIn(folder, 'source'))
      .optional()
      .describe('Files of rows, or with headers, folders of FITS files. * and ? are wildcards.'),
    reading: readingEntry(folder)
      .optional()
      .describe('What a file leaves open about how it is read.'),
    keep_names: flag('keep_names')
      .optional()
      .describe('Publish the columns as the files spell them.'),
    updates: listOf(pathIn(folder, 'updates'))
      .optional()
      .describe('Files with the key and some columns, whose values replace those of the source.'),
    renamed_from: text('renamed_from')
      .optional()
      .describe('The table of this name, if there is one, becomes this one.'),
    ...descriptorEntries(folder),
    headers: frames
      .optional()
      .describe('true makes a row of each FITS file. A mapping also names its keywords.'),
    decisions: listOf(decisionEntry)
      .optional()
      .describe('Release days of programs and files, and withdrawn files.'),
  });
  return section('The file', {
    site: siteEntry(folder).optional().describe('The archive as a whole.'),
    tables: mappingOf('tables', table).optional().describe('Each table, by its name.'),
  });
}

/** For editors. It knows the entries, and leaves much of their meaning to `apply`. */
export function archiveJsonSchema(): JsonSchema {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'An Almagest archive',
    ...jsonSchemaOf(archiveSchema('.')),
  };
}
