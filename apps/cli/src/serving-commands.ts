import { Option, type Command } from 'commander';
import type { SampleOptions } from './commands/sample';
import { tuneHeapForStreaming } from './heap';
import { wholeNumber } from './option-values';

export function declareServingCommands(program: Command): void {
  program
    .command('start')
    .description('run everything: PostgreSQL, Redis, the API and a worker')
    .option('--workers <count>', 'how many workers to run', wholeNumber, 1)
    .option('--no-sample', 'never load the sample tables into this archive by itself')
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

  program
    .command('sample')
    .description(
      'load or remove the sample tables: koa_nirc2 and its products (synthetic), hipparcos and messier',
    )
    .option('--rows <count>', 'how many public frames koa_nirc2 gets (default: 20000)', wholeNumber)
    .option('--replace', 'also replace tables of these names that hold your own data')
    .addOption(
      new Option('--if-new', 'load it only into a new archive, as "start" does').conflicts([
        'rows',
        'replace',
      ]),
    )
    .addOption(
      new Option('--remove', 'drop the sample, with its files and its rows in ObsCore').conflicts([
        'rows',
        'replace',
        'ifNew',
      ]),
    )
    .action(async (options: SampleOptions) =>
      (await import('./commands/sample.js')).sample(options),
    );
}
