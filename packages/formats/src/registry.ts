import { writeCsv, writeTsv } from './delimited/writer';
import { writeEcsv } from './ecsv/writer';
import { writeFits } from './fits/writer';
import type { Format } from './format';
import { writeIpac } from './ipac/writer';
import { writeJson } from './json/writer';
import { writeParquet } from './parquet/writer';
import { writeBinary2 } from './votable/binary2-writer';
import { writeTabledata } from './votable/tabledata-writer';

export const FORMATS: readonly [Format, ...Format[]] = [
  {
    names: ['votable', 'votable/td', 'votable_plain', 'vot', 'xml'],
    mediaTypes: [
      'application/x-votable+xml',
      'text/xml',
      'application/x-votable+xml;serialization=TABLEDATA',
    ],
    extension: 'vot',
    standardId: 'ivo://ivoa.net/std/TAPRegExt#output-votable-td',
    write: writeTabledata,
  },
  {
    names: ['votable/b2', 'votable_binary2'],
    mediaTypes: ['application/x-votable+xml;serialization=BINARY2'],
    extension: 'vot',
    standardId: 'ivo://ivoa.net/std/TAPRegExt#output-votable-binary2',
    write: writeBinary2,
  },
  { names: ['ipac', 'tbl'], mediaTypes: ['text/plain'], extension: 'tbl', write: writeIpac },
  {
    names: ['csv'],
    mediaTypes: ['text/csv;header=present', 'text/csv'],
    extension: 'csv',
    write: writeCsv,
  },
  { names: ['tsv'], mediaTypes: ['text/tab-separated-values'], extension: 'tsv', write: writeTsv },
  { names: ['json'], mediaTypes: ['application/json'], extension: 'json', write: writeJson },
  {
    names: ['fits'],
    mediaTypes: ['application/fits'],
    extension: 'fits',
    maxColumns: 999,
    write: writeFits,
  },
  { names: ['ecsv'], mediaTypes: ['text/x-ecsv'], extension: 'ecsv', write: writeEcsv },
  {
    names: ['parquet'],
    mediaTypes: ['application/vnd.apache.parquet'],
    extension: 'parquet',
    compressed: true,
    write: writeParquet,
  },
];

/** The format with this name or media type, and the media type to answer with. */
export function findFormat(wanted: string): { format: Format; mediaType: string } | undefined {
  // In a URL, the + of a media type often arrives as a space.
  const key = wanted
    .trim()
    .toLowerCase()
    .replace(/\s*;\s*/g, ';')
    .replace(' ', '+');
  for (const format of FORMATS) {
    const mediaType = format.mediaTypes.find((type) => type.toLowerCase() === key);
    if (mediaType ?? format.names.includes(key))
      return { format, mediaType: mediaType ?? format.mediaTypes[0] };
  }
  return undefined;
}
