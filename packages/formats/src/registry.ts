import { writeCsv, writeTsv } from './delimited/writer';
import type { Format } from './format';
import { writeIpac } from './ipac/writer';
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
  { names: ['ipac', 'tbl'], mediaTypes: ['text/plain'], extension: 'tbl', write: writeIpac },
  {
    names: ['csv'],
    mediaTypes: ['text/csv;header=present', 'text/csv'],
    extension: 'csv',
    write: writeCsv,
  },
  { names: ['tsv'], mediaTypes: ['text/tab-separated-values'], extension: 'tsv', write: writeTsv },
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
