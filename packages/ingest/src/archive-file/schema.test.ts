import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { YamlFile } from '../yaml/yaml-file';
import { archiveJsonSchema, archiveSchema } from './schema';

const PUBLISHED = join(__dirname, '../../../../schema/archive.schema.json');

it('is published as the code declares it', () => {
  if (process.env.UPDATE_DOCS)
    writeFileSync(PUBLISHED, `${JSON.stringify(archiveJsonSchema(), null, 2)}\n`);
  expect(JSON.parse(readFileSync(PUBLISHED, 'utf8'))).toEqual(archiveJsonSchema());
});

const suitsEditors = new Ajv({ allowUnionTypes: true }).compile(archiveJsonSchema());
const read = (yaml: string) => new YamlFile('a.yaml', yaml).read(archiveSchema('/archive'));

it.each([
  'site: {name: A, logo: logo.png, contact: {email: a@example.org}, licence: {name: CC0}}',
  'site: {registry: {authority: example.org, publisher: A, subjects: Surveys}}',
  'tables: {t: {source: raw, headers: true, files: none}, u: {source: [a, b], headers: {time: [DATE, UT]}}}',
  'tables:\n  t:\n  u: {key: none, columns: {v: {type: float}}, embargo: {date: d, months: 18}}',
  'tables: {t: {obscore: {calib_level: 1}, foreign_keys: {columns: a, table: u}}}',
  'tables: {t: {decisions: [{program: 7, until: 2030-01-01}, {file: a, withdrawn: true}]}}',
  'tables: {t: &all {reading: {header_line: 2, nulls: [-99]}}, u: {<<: *all, source: a}}',
])('both apply and an editor accept %j', (yaml) => {
  expect(() => read(yaml)).not.toThrow();
  expect([suitsEditors(parse(yaml, { merge: true })), suitsEditors.errors]).toEqual([true, null]);
});

it.each([
  ['table: {}', 'The file has the unknown entry "table". It can have site, tables.'],
  ['site: {license: {name: A}}', 'site has the unknown entry "license". It can have name,'],
  ['site: {licence: {url: "https://example.org"}}', 'licence needs a name.'],
  ['tables: [t]', 'tables must be a mapping.'],
  ['tables: {t: {headers: maybe}}', 'headers must be'],
  ['tables: {t: {embargo: {date: d}}}', 'embargo needs a months.'],
  ['tables: {t: {obscore: {level: 1}}}', 'obscore has the unknown entry "level".'],
  ['tables: {t: {columns: {v: {type: real}}}}', 'The type of "v" must be one of'],
  ['tables: {t: {reading: {decimal: dot}}}', 'decimal must be one of point, comma.'],
])('both refuse %j', (yaml, message) => {
  expect(() => read(yaml)).toThrow(`a.yaml, line 1: ${message}`);
  expect(suitsEditors(parse(yaml))).toBe(false);
});
