import { publicName, type Config } from '@almagest/archive';
import {
  summarizeAdditions,
  summarizeFeatures,
  type IngestEvents,
  type Loaded,
  type Progress,
} from '@almagest/ingest';
import { complain, counted, curlCommand, progressBar, say, showProgress } from './terminal';

/** A file that cannot be read is named, and sets the exit status, while the others go in. */
export const READING_EVENTS: Omit<IngestEvents, 'progressFor'> = {
  onReading: () => showProgress('Reading…'),
  onFile: (count) => showProgress(`Reading headers: ${counted(count, 'file')}`),
  onFault: (message) => {
    complain(message);
    process.exitCode = 1;
  },
};

export function progressOf(name: string, total?: number): Progress {
  return {
    onRows: (count) => showProgress(`Loading ${name} ${progressBar(count, total)}`),
    onIndexing: () => showProgress(`Indexing ${name}…`),
    onWait: () => showProgress(`Waiting for queries on ${name} to end…`),
  };
}

export function sayLoaded({ table }: Loaded): void {
  say(
    `Loaded ${publicName(table)}: ${counted(table.rowCount ?? 0, 'row')}, ${counted(table.columns.length, 'column')}.`,
  );
}

/** What was decided, what was assumed, and a query to try. */
export function sayDecisions({ table, notes }: Loaded, config: Config): void {
  const { columns, layout, examples, origin, features } = table;
  const types = [...new Set(columns.map(({ type }) => type))].map(
    (type) => `${columns.filter((column) => column.type === type).length} ${type}`,
  );
  const decisions = {
    Columns: types.join(', '),
    ...summarizeAdditions(layout),
    ...(origin !== 'adopted' && {
      Key: layout?.key.join(', '),
      Indexes: layout?.btree.join(', '),
      'For LIKE': layout?.trigram.join(', '),
    }),
    ...summarizeFeatures(features),
  };
  say('');
  for (const [label, text] of Object.entries(decisions))
    say(`  ${label.padEnd(9)} ${text || 'none'}`);
  sayNotes(notes);
  const query = examples.at(-1)?.query.replace(/\s+/g, ' ');
  if (query) say(`\nTry a query:\n\n${curlCommand(config, query)}`);
}

export function sayDifferences(differences: readonly string[]): void {
  for (const difference of differences) say(`  ${difference}`);
}

export function sayNotes(notes: readonly string[]): void {
  if (notes.length > 0) say(`\n${notes.map((note) => `Note: ${note}`).join('\n')}`);
}
