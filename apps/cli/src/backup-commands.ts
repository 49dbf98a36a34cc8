import { InvalidArgumentError, Option, type Command } from 'commander';
import { wholeNumber } from './option-values';

function atLeastOne(text: string): number {
  const count = wholeNumber(text);
  if (count === 0) throw new InvalidArgumentError('It must be at least 1.');
  return count;
}

export function declareBackupCommands(program: Command): void {
  program
    .command('backup')
    .description("copy the database and the jobs' results to a folder, even while the service runs")
    .argument('<folder>', 'a new or empty folder')
    .option('--replace', 'overwrite the backup that is in the folder, once the new one is whole')
    .addOption(
      new Option('--keep <count>', 'add a dated backup to the folder, and keep only the newest')
        .argParser(atLeastOne)
        .conflicts('replace'),
    )
    .action(async (folder: string, options: { replace?: boolean; keep?: number }) =>
      (await import('./commands/backup.js')).backup(folder, options),
    );

  program
    .command('restore')
    .description('make the archive what a backup holds, while the service is stopped')
    .argument('<folder>', 'a backup, or a folder of dated ones, of which the newest is taken')
    .option('--replace', 'delete the data that the archive has now')
    .addOption(
      new Option('--check', 'only check that the backup is whole, and say what it holds').conflicts(
        'replace',
      ),
    )
    .action(async (folder: string, options: { replace?: boolean; check?: boolean }) =>
      (await import('./commands/restore.js')).restore(folder, options),
    );
}
