import { publicName } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import { withDatabase } from '../configuration';
import { say } from '../terminal';

const DESCRIPTION_LENGTH = 60;

export function tables(): Promise<void> {
  return withDatabase(async ({ pool }) => {
    const published = (await readMetadata(pool)).tables.filter(
      ({ origin }) => origin !== 'standard',
    );
    if (published.length === 0) {
      say('No table is published. Load one with "almagest ingest".');
      return;
    }
    const width = Math.max('table'.length, ...published.map((table) => publicName(table).length));
    const line = (name: string, rows: string, columns: string, about: string): void =>
      say(
        `${name.padEnd(width)}  ${rows.padStart(13)}  ${columns.padStart(7)}  ${about}`.trimEnd(),
      );

    line('table', 'rows', 'columns', 'description');
    for (const table of published) {
      const { rowCount, origin, columns, description = '' } = table;
      const rows =
        rowCount === undefined
          ? ''
          : (origin === 'adopted' ? '~' : '') + rowCount.toLocaleString('en');
      const about =
        description.length > DESCRIPTION_LENGTH
          ? `${description.slice(0, DESCRIPTION_LENGTH - 1)}…`
          : description;
      line(publicName(table), rows, String(columns.length), about.replace(/\p{Cc}/gu, ' '));
    }
  });
}
