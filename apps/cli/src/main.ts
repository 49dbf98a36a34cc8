import { Command } from 'commander';
import { declareBackupCommands } from './backup-commands';
import { declareLoadingCommands } from './loading-commands';
import { declareOperatingCommands } from './operating-commands';
import { declareServingCommands } from './serving-commands';
import { declareUserCommands } from './user-commands';

// Each command is loaded when it runs, so that none pays for the others' libraries.

const program = new Command('almagest')
  .description('An open archive platform for astronomy')
  .showHelpAfterError('Add --help to see how it is used.');

declareServingCommands(program);
declareLoadingCommands(program);
declareOperatingCommands(program);
declareBackupCommands(program);
declareUserCommands(
  program.command('user').description('manage users, their programs and their tokens'),
);

program.parseAsync().catch((error: unknown) => {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  process.stderr.write(`${error instanceof Error ? error.message : String(error)}\n`);
  process.exit(1);
});
