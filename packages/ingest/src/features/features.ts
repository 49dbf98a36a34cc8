import type { TableFeatures } from '@almagest/archive/publishing';
import type { ZodType } from 'zod';
import { within } from '../yaml/misstatement';
import { removable } from '../yaml/values';
import { calibrations } from './calibrations';
import { embargo } from './embargo';
import type { Feature, StoredRows, UnpublishedTable } from './feature';
import { files } from './files';
import { obscore } from './obscore';
import { products } from './products';
import { acknowledgement, licence } from './terms';

export type FeatureName = keyof TableFeatures;

type Values = { [Name in FeatureName]-?: NonNullable<TableFeatures[Name]> };

/**
 * Every feature that a table can have, by its name in a descriptor. They are checked in this order,
 * so one may build on those above it: an ObsCore mapping takes its links from the table's files.
 */
const FEATURES: { readonly [Name in FeatureName]: Feature<Values[Name]> } = {
  files,
  embargo,
  obscore,
  calibrations,
  products,
  licence,
  acknowledgement,
};

export const FEATURE_NAMES = Object.keys(FEATURES) as readonly FeatureName[];

/** What a descriptor says of each feature. Null removes it; one that is left out stays as it is. */
export type FeatureChoices = { readonly [Name in FeatureName]?: TableFeatures[Name] | null };

type FeatureSchemas = { readonly [Name in FeatureName]-?: ZodType<FeatureChoices[Name]> };

/** For a name that is a variable, TypeScript cannot tell that a feature and its value belong together. */
function featureNamed(name: FeatureName): Feature<Values[FeatureName]> {
  return FEATURES[name] as Feature<Values[FeatureName]>;
}

/** The schema of each feature's entry, for a descriptor in this folder. */
export function featureSchemas(folder: string): FeatureSchemas {
  const entries = FEATURE_NAMES.map((name) => [name, removable(featureNamed(name).schema(folder))]);
  return Object.fromEntries(entries) as FeatureSchemas;
}

/** The features as a descriptor writes them. */
export function featureEntries(choices: FeatureChoices): Record<string, unknown> {
  return Object.fromEntries(
    FEATURE_NAMES.map((name) => {
      const { toEntry } = featureNamed(name);
      const choice = choices[name];
      return [name, choice && toEntry ? toEntry(choice) : choice];
    }),
  );
}

/** The features alone, out of a whole descriptor. */
export function featureChoicesOf(descriptor: FeatureChoices): FeatureChoices {
  return Object.fromEntries(FEATURE_NAMES.map((name) => [name, descriptor[name]]));
}

/**
 * Checks the stated features against the table, and returns the table with them. It keeps those it
 * has that the descriptor leaves out, so that loading it again never lifts an embargo by oversight.
 */
export async function checkFeatures(
  given: UnpublishedTable,
  stated: FeatureChoices,
  rows: StoredRows,
): Promise<UnpublishedTable> {
  let table = { ...given, features: {} };
  for (const name of FEATURE_NAMES) {
    const feature = featureNamed(name);
    const choice = stated[name];
    const value = choice === undefined ? given.features[name] : choice;
    if (!value) continue;
    try {
      if (choice) await feature.checkStated?.(choice);
      const checked = await feature.check(value, table, rows);
      table = { ...table, features: { ...table.features, [name]: checked } };
    } catch (error) {
      throw within(name, error);
    }
  }
  return table;
}

/** Has each of the table's features make what its searches need. */
export async function indexFeatures(
  given: UnpublishedTable,
  rows: StoredRows,
): Promise<UnpublishedTable> {
  let table = given;
  for (const name of FEATURE_NAMES) {
    const { index } = featureNamed(name);
    const value = table.features[name];
    if (value && index) table = await index(value, table, rows);
  }
  return table;
}

/** The columns that have a B-tree for a feature's sake, whatever a descriptor says of indexes. */
export function indexedForFeatures({ files, calibrations: rules }: TableFeatures): string[] {
  return [files?.column, rules?.time].filter((name) => name !== undefined);
}

/** A label and a few words for each feature that a table has. */
export function summarizeFeatures(features: TableFeatures): Record<string, string> {
  return Object.fromEntries(
    FEATURE_NAMES.flatMap((name) => {
      const { label, summarize } = featureNamed(name);
      const value = features[name];
      return value ? [[label, summarize(value)]] : [];
    }),
  );
}
