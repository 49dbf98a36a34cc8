import { Option, type Command } from 'commander';
import type { ListOptions } from './commands/queries';
import type { UsageOptions } from './commands/usage';

export function declareOperatingCommands(program: Command): void {
  program
    .command('doctor')
    .description('check everything that the service depends on, and say how to mend it')
    .action(async () => (await import('./commands/doctor.js')).doctor());

  program
    .command('queries')
    .description('list the queries that run and wait, by caller')
    .option('--all', 'list every waiting job, and do not shorten the texts')
    .action(async (options: ListOptions) => (await import('./commands/queries.js')).list(options))
    .command('abort <id>')
    .description('end a sync query or a job for good')
    .action(async (id: string) => (await import('./commands/queries.js')).abort(id));

  program
    .command('usage')
    .description('report queries, rows, files and bytes by month and table')
    .option('--from <date>', 'the first year, month or day, such as 2025 or 2025-03')
    .option('--to <date>', 'the last year, month or day')
    .addOption(
      new Option('--by <period>', 'what a line covers')
        .choices(['day', 'month', 'year'])
        .default('month'),
    )
    .option('--table <name>', 'report one table')
    .option('--csv', 'print CSV, for a spreadsheet')
    .action(async (options: UsageOptions) => (await import('./commands/usage.js')).usage(options));
}
