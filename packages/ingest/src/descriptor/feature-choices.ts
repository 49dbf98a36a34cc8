import { dirname, resolve } from 'node:path';
import { OBSCORE_COLUMNS } from '@almagest/archive/publishing';
import { columnName } from '../columns/names';
import type { FeatureChoices } from '../features/features';
import type { YamlReader } from './yaml-reader';

/** Reads a descriptor's entries for files, embargo and ObsCore. */
export function readFeatureChoices(
  top: ReadonlyMap<string, unknown>,
  yaml: YamlReader,
): FeatureChoices {
  const section = <Value>(
    name: string,
    keys: readonly string[],
    read: (entries: ReadonlyMap<string, unknown>) => Value,
  ): Value | null | undefined => {
    if (!top.has(name)) return undefined;
    return top.get(name) === 'none' ? null : read(yaml.entries(top.get(name), name, keys));
  };
  return {
    files: section('files', ['column', 'root'], (entries) => ({
      column: columnName(yaml.text(entries.get('column'), 'The column of files') ?? 'filehand'),
      root: resolve(dirname(yaml.file), yaml.required(entries, 'root', 'files')),
    })),
    embargo: section('embargo', ['date', 'months', 'program'], (entries) => {
      const column = (key: string): string => columnName(yaml.required(entries, key, 'embargo'));
      return {
        date: column('date'),
        months: column('months'),
        program: entries.has('program') ? column('program') : undefined,
      };
    }),
    obscore: section(
      'obscore',
      ['where', ...OBSCORE_COLUMNS.map(({ name }) => name)],
      (entries) => {
        const { where, ...columns } = Object.fromEntries(
          [...entries.keys()].map((key) => [key, yaml.required(entries, key, 'obscore')]),
        );
        return { where, columns };
      },
    ),
  };
}
