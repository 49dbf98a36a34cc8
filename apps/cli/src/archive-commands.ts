import type { Command } from 'commander';
import type { ApplyOptions } from './commands/apply';
import type * as Decisions from './commands/decide';
import type { DecisionOptions, EmbargoOptions } from './commands/decide';
import { tuneHeapForLoading } from './heap';

export function declareArchiveCommands(program: Command): void {
  program
    .command('apply')
    .hook('preAction', tuneHeapForLoading)
    .description(
      'make the archive match its file; it loads only what is new, so run it every night',
    )
    .argument('<file>', "the archive's file, such as archive.yaml")
    .option('--dry-run', 'show what would change, and change nothing')
    .option('--prune', 'also drop the tables that the file lacks, and the rows of vanished files')
    .action(async (file: string, options: ApplyOptions) =>
      (await import('./commands/apply.js')).apply(file, options),
    );

  program
    .command('export')
    .description("write the archive's file for the archive as it is")
    .argument('[file]', 'a new file to write; without it, standard output')
    .action(async (file: string | undefined) =>
      (await import('./commands/export.js')).exportFile(file),
    );

  declareEmbargoCommands(
    program
      .command('embargo')
      .description('list what is held, and set the release day of programs and files'),
  );

  recorded(program.command('withdraw <table> <files...>'))
    .description('take files and their rows away from everybody, until they are reinstated')
    .action(async (table: string, files: string[], options: DecisionOptions) =>
      (await decisions()).withdraw(table, files, options),
    );

  recorded(program.command('reinstate <table> <files...>'))
    .description('bring withdrawn files back')
    .action(async (table: string, files: string[], options: DecisionOptions) =>
      (await decisions()).reinstate(table, files, options),
    );
}

const decisions = (): Promise<typeof Decisions> => import('./commands/decide.js');

function declareEmbargoCommands(embargo: Command): void {
  onSubjects(embargo.command('set <table>'))
    .description('extend a proprietary period, or release early')
    .requiredOption('--until <day>', 'the first public day, such as 2030-01-31; or today, or never')
    .action(async (table: string, options: EmbargoOptions & { until: string }) =>
      (await decisions()).set(table, options),
    );

  onSubjects(embargo.command('unset <table>'))
    .description('give programs or files their usual release day back')
    .action(async (table: string, options: EmbargoOptions) =>
      (await decisions()).unset(table, options),
    );

  embargo
    .command('list [table]')
    .description('show what is held until when, and who decided what')
    .option('--program <name>', "list this program's hidden files, each with its day")
    .action(async (table: string | undefined, options: { program?: string }) =>
      (await import('./commands/holdings.js')).list(table, options),
    );
}

function onSubjects(command: Command): Command {
  return recorded(
    command
      .option('--program <names...>', 'the programs')
      .option('--file <paths...>', 'single files, as their rows name them or as they are on disk'),
  );
}

function recorded(command: Command): Command {
  return command
    .option('--reason <text>', 'why, for the record')
    .option('--by <name>', 'who decided, for the record (default: your login name)');
}
