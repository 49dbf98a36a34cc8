import { Apply, readArchiveFile, type Report } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf, READING_EVENTS } from '../loading';
import { operatorName } from '../operator-name';
import { complain, say } from '../terminal';

export interface ApplyOptions {
  readonly dryRun?: boolean;
  readonly prune?: boolean;
}

const STATES: Record<Report['state'], readonly [done: string, planned: string]> = {
  new: ['made', 'would be made'],
  changed: ['changed', 'would change'],
  dropped: ['dropped', 'would be dropped'],
  unchanged: ['unchanged', 'unchanged'],
  checked: ['checked', 'checked'],
  failed: ['FAILED, and left as it was', 'would FAIL'],
};

export async function apply(
  path: string,
  { dryRun = false, prune = false }: ApplyOptions,
): Promise<void> {
  const reported: string[] = [];
  const onReport = ({ subject, state, changes, notes }: Report): void => {
    reported.push(subject);
    const details = [
      ...changes,
      ...notes.map((note) => (state === 'failed' ? note : `Note: ${note}`)),
    ];
    const lines = [
      `${subject}: ${STATES[state][dryRun ? 1 : 0]}`,
      ...details.map((text) => text.replace(/^/gm, '  ')),
    ];
    (state === 'failed' ? complain : say)(lines.join('\n'));
    if (state === 'failed') process.exitCode = 1;
  };
  try {
    const file = await readArchiveFile(path);
    const events = { ...READING_EVENTS, progressFor: progressOf, onReport };
    await withDatabase((database) =>
      new Apply(database, file, { dryRun, prune, operator: operatorName() }, events).run(),
    );
  } catch (error) {
    if (error instanceof Error && reported.length === 0) error.message += '\nNothing was changed.';
    throw error;
  }
  if (dryRun) say('This was a dry run, so nothing was changed.');
}
