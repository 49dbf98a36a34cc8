import type { Config } from '@almagest/archive';
import { serviceUrl } from './configuration';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

// A closed terminal or pipe must not keep a command from cleaning up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

export function say(text: string): void {
  showProgress('');
  process.stdout.write(`${text}\n`);
}

export function complain(text: string): void {
  showProgress('');
  process.stderr.write(`${text}\n`);
}

export function progressBar(done: number, total: number | undefined): string {
  if (!total) return counted(done, 'row');
  const filled = Math.min(BAR_WIDTH, Math.round((BAR_WIDTH * done) / total));
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${done.toLocaleString('en')} of ${counted(total, 'row')}`;
}

/** A line that the next one overwrites. Logs and pipes get none. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A shell command that runs the query. */
export function curlCommand(config: Config, query: string): string {
  const argument = /["$`\\!]/.test(query)
    ? `'query=${query.replaceAll("'", "'\\''")}'`
    : `"query=${query}"`;
  return `  curl ${serviceUrl(config)}/tap/sync -d format=csv --data-urlencode \\\n    ${argument}`;
}
