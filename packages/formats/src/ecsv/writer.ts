import { stringify } from 'yaml';
import { itemType, type Field } from '../field';
import type { OutgoingTable } from '../format';
import { jsonPrinter } from '../json/cell-printer';
import { ByteSink } from '../rows/byte-sink';
import {
  byteSet,
  cellPrinter,
  PLAIN_WORDS,
  type CellPrinter,
  type Spelling,
} from '../text/cell-printer';
import { printRows } from '../text/row-printer';
import { toVotableType } from '../votable/types';
import { DATATYPES } from './types';

const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const SPELLING: Spelling = {
  true: 'True',
  false: 'False',
  nan: 'nan',
  infinity: 'inf',
  negativeInfinity: '-inf',
  special: byteSet((character) => character <= ' ' || character > '~' || '"#'.includes(character)),
  escape: quote,
};

export async function* writeEcsv({ fields, batches }: OutgoingTable): AsyncGenerator<Buffer> {
  // astropy reads YAML 1.1, in which a bare `y` or `no` is not text. It cuts lines at rare characters.
  const yaml = stringify(
    { datatype: fields.map(describe) },
    {
      version: '1.1',
      defaultStringType: 'QUOTE_DOUBLE',
      defaultKeyType: 'PLAIN',
      doubleQuotedAsJSON: true,
      lineWidth: 0,
    },
  ).replace(
    /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const header = ['%ECSV 1.0', '---', ...yaml.trimEnd().split('\n')]
    .map((line) => `# ${line}\n`)
    .join('');
  const names = fields.map(({ name }) => (/^\w+$/.test(name) ? name : quote(name)));
  yield Buffer.from(`${header}${names.join(' ')}\n`);
  yield* printRows(batches, fields.map(printerFor), {
    start: '',
    between: ' ',
    end: '\n',
    null: '""',
  });
}

function describe(field: Field): object {
  const { name, type, unit, description, ucd, utype } = field;
  const items = itemType(type);
  const datatypeOf = (wanted: string): string =>
    DATATYPES.find(([, scalar]) => scalar === wanted)?.[0] ?? 'string';
  const meta = { ucd, utype, xtype: toVotableType(field).xtype };
  return {
    name,
    unit,
    datatype: datatypeOf(type),
    // astropy can mask a whole array only if its length is left open.
    subtype: items && `${datatypeOf(items)}[null]`,
    description,
    meta: Object.values(meta).some(Boolean) ? meta : undefined,
  };
}

function printerFor(field: Field): CellPrinter {
  if (!itemType(field.type)) return cellPrinter(field, SPELLING);
  const print = jsonPrinter(field, PLAIN_WORDS);
  if (field.type !== 'text[]') return print;
  const json = new ByteSink();
  return (cell, out) => {
    print(cell, json);
    out.utf8(quote(json.take().toString()));
  };
}
