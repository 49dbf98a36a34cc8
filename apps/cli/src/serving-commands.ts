import type { Command } from 'commander';
import { tuneHeapForStreaming } from './heap';
import { wholeNumber } from './option-values';

export function declareServingCommands(program: Command): void {
  program
    .command('start')
    .description('run everything: PostgreSQL, Redis, the API and a worker')
    .option('--workers <count>', 'how many workers to run', wholeNumber, 1)
    .option('--no-sample', 'do not load the sample tables into a new database')
    .action(async (options: { workers: number; sample: boolean }) =>
      (await import('./commands/start.js')).start(options),
    );

  program
    .command('api')
    .description('run the HTTP service alone')
    .hook('preAction', tuneHeapForStreaming)
    .action(async () => (await import('./commands/serve.js')).serve('api'));

  program
    .command('worker')
    .description('run one worker for async jobs')
    .action(async () => (await import('./commands/serve.js')).serve('worker'));
}
