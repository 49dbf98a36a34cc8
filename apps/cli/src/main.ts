import { Command, InvalidArgumentError } from 'commander';

// Each command is loaded when it runs, so that none pays for the others' libraries.

function wholeNumber(text: string): number {
  const number = Number(text.replace(/[,_]/g, '') || NaN);
  if (!Number.isSafeInteger(number) || number < 0)
    throw new InvalidArgumentError('It must be a whole number.');
  return number;
}

const program = new Command('almagest')
  .description('An open archive platform for astronomy')
  .showHelpAfterError('Add --help to see how it is used.');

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
  .action(async () => (await import('./commands/serve.js')).serve('api'));

program
  .command('worker')
  .description('run one worker for async jobs')
  .action(async () => (await import('./commands/serve.js')).serve('worker'));

program
  .command('ingest')
  .description('load and publish a table')
  .argument('<files...>', 'files with the same columns, gzipped or not')
  .requiredOption('--table <name>', 'the name of the table, perhaps with a schema')
  .option('--replace', 'replace the table if it exists')
  .action(async (files: string[], options: { table: string; replace?: boolean }) =>
    (await import('./commands/ingest.js')).ingest(files, options),
  );

program
  .command('sample')
  .description('load the sample tables again: koa_nirc2 (synthetic), hipparcos and messier')
  .option('--rows <count>', 'how many frames koa_nirc2 gets (default: 20000)', wholeNumber)
  .option('--replace', 'also replace tables of these names that hold your own data')
  .action(async (options: { rows?: number; replace?: boolean }) =>
    (await import('./commands/sample.js')).sample(options),
  );

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`${error instanceof Error ? error.message : String(error)}\n`);
  process.exit(1);
});
