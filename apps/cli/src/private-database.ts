import { statSync } from 'node:fs';
import { invalid, type Config } from '@almagest/archive';
import { LocalStack, runningEnvironment } from '@almagest/local-stack';
import { say } from './terminal';

/** A restore drops and makes every table and index in one transaction. */
const LOCKS_PER_TRANSACTION = 2048;

/** As root, a command would leave files in another user's home folder that the service cannot use. */
export function requireOwnHome({ home }: Config): void {
  const owner = statSync(home, { throwIfNoEntry: false })?.uid ?? 0;
  if (process.getuid?.() === 0 && owner !== 0)
    throw invalid(`${home} belongs to the user with the id ${owner}. Run this as that user.`);
}

/** Runs the home folder's private PostgreSQL for the length of some work, where no `start` is running it. */
export async function withPrivateDatabase<Result>(
  config: Config,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  if (runningEnvironment(config.home))
    throw invalid(
      `Almagest is starting in ${config.home}, or a backup or a restore is running there. Try again when that is done.`,
    );
  requireOwnHome(config);
  const stack = await LocalStack.claim(config.home, { progress: say });
  try {
    say('Starting PostgreSQL…');
    return await work(
      await stack.startPostgres({ ...config, locksPerTransaction: LOCKS_PER_TRANSACTION }),
    );
  } finally {
    await stack.stop();
  }
}
