import { openArchive, type ActiveQueries, type ActiveQuery } from '@almagest/archive';
import { currentConfig } from '../configuration';
import { inertLine } from '../printed-text';
import { counted, say } from '../terminal';

const TEXT_LENGTH = 100;

export interface ListOptions {
  readonly all?: boolean;
}

async function withActiveQueries(work: (queries: ActiveQueries) => Promise<void>): Promise<void> {
  const archive = await openArchive(currentConfig());
  await work(archive.activeQueries).finally(() => archive.close());
}

export function list({ all = false }: ListOptions): Promise<void> {
  return withActiveQueries(async (active) => {
    const { queries, unlisted } = await active.list(all);
    if (queries.length === 0) say('No query runs or waits.');
    for (const [index, query] of queries.entries()) {
      if (query.caller !== queries[index - 1]?.caller) say(query.caller || 'unknown caller');
      say(`  ${lineOf(query, all)}`);
    }
    if (unlisted > 0) say(`Not listed: ${counted(unlisted, 'waiting job')}. Add --all for them.`);
  });
}

export function abort(id: string): Promise<void> {
  return withActiveQueries(async (active) => {
    await active.abort(id);
    say(`Aborted ${id}. It will not run again.`);
  });
}

function lineOf({ id, kind, state, seconds, text }: ActiveQuery, isWhole: boolean): string {
  const line = inertLine(text);
  const shown = isWhole || line.length <= TEXT_LENGTH ? line : `${line.slice(0, TEXT_LENGTH - 1)}…`;
  return [id.padEnd(32), kind.padEnd(7), state, ageOf(seconds).padStart(7), shown].join('  ');
}

function ageOf(seconds: number): string {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
