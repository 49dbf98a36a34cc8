import { writeSpreadsheetCsv } from '@almagest/formats';
import { readOutputFormat, type OutputFormat } from '../../query/request';

const CSV = readOutputFormat('csv');

/** The portal's CSV, in which no text can be taken for a formula. It alters values, so TAP does not offer it. */
export const SPREADSHEET: OutputFormat = {
  ...CSV,
  format: { ...CSV.format, names: ['spreadsheet'], write: writeSpreadsheetCsv },
};

/** Any format in which a result can be stored. */
export function storedFormat(name: string): OutputFormat {
  return SPREADSHEET.format.names.includes(name) ? SPREADSHEET : readOutputFormat(name);
}

/** A format's name as it can stand in a file's name or a queue's id. */
export function formatKey({ format }: OutputFormat): string {
  return format.names[0].replace('/', '-');
}
