import { Option, type Command } from 'commander';
import { declareArchiveCommands } from './archive-commands';
import type { IngestOptions } from './commands/ingest';
import type { MirrorOptions } from './commands/mirror';
import { tuneHeapForLoading } from './heap';
import { nameList, wholeNumber } from './option-values';

const DESCRIPTOR = [
  '--descriptor <file>',
  'a YAML file that overrides what would be decided',
] as const;

const KEEP_NAMES = [
  '--keep-names',
  'publish the columns as the source spells them, and not in lower case',
] as const;

export function declareLoadingCommands(program: Command): void {
  declareArchiveCommands(program);

  program
    .command('ingest')
    .hook('preAction', tuneHeapForLoading)
    .description('load and publish a table, or the headers of a folder of FITS files')
    .argument(
      '<files...>',
      'CSV, TSV, columns between spaces or bars, IPAC, CDS, MRT, SExtractor, VOTable, FITS, ECSV, Parquet or xlsx, gzipped or not; with --headers, folders',
    )
    .requiredOption('--table <name>', 'the name of the table, perhaps with a schema')
    .addOption(
      new Option('--append', 'add rows; those with the same key are replaced').conflicts('replace'),
    )
    .addOption(
      new Option(
        '--update',
        'set the columns that the files have, in the rows with their key',
      ).conflicts(['append', 'replace', 'headers', 'dryRun']),
    )
    .option('--replace', 'replace the table if it exists')
    .addOption(
      new Option(
        '--headers',
        'make a row for each FITS file; run it again to add new and changed files',
      ).conflicts(['readme', 'columns', 'headerLine', 'separator']),
    )
    .addOption(new Option(...KEEP_NAMES).conflicts('headers'))
    .option('--dry-run', 'print what would be decided, as a descriptor')
    .option(...DESCRIPTOR)
    .addOption(
      new Option(
        '--position-unit <unit>',
        'the unit of a right ascension that is a plain number',
      ).choices(['degrees', 'hours', 'radians']),
    )
    .option('--frame <name>', 'the frame of the position, such as B1950, J2000 or galactic')
    .option('--pick <table>', "which of a file's tables to read, by number or name")
    .option('--readme <file>', 'the CDS ReadMe that describes the files, if it is not beside them')
    .option('--columns <names>', 'names for the columns, as in id,ra,dec', nameList)
    .option('--header-line <number>', 'the line that holds the names; 0 for none', wholeNumber)
    .option('--separator <mark>', 'comma, semicolon, tab, bar, space, or any character')
    .addOption(
      new Option('--null <marks>', "what else stands for a missing value in a text, as in '*,-99'")
        .argParser(nameList)
        .conflicts('headers'),
    )
    .option('--encoding <name>', 'for text that is not Unicode, such as windows-1251')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2020').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234').choices(['point', 'comma']))
    .action(async (files: string[], options: IngestOptions) =>
      (await import('./commands/ingest.js')).ingest(files, options),
    );

  program
    .command('mirror')
    .description(
      'copy a table from another TAP service; run it again to go on after an interruption',
    )
    .argument('<url>', 'the address of the service')
    .argument('<table>', 'the name of the table there')
    .option('--where <adql>', 'copy only the rows that meet this condition')
    .option('--table <name>', 'the name of the copy, if it is to differ')
    .option('--key <column>', 'the column by whose ranges the rows are fetched')
    .option('--page-rows <count>', 'how many rows to fetch at a time (default: 20000)', wholeNumber)
    .option('--replace', 'replace the table if it exists')
    .addOption(
      new Option('--update', 'add the rows whose keys the copy lacks').conflicts('replace'),
    )
    .addOption(
      new Option(
        '--update-by <column>',
        "add the rows with a higher value in this column than the copy's highest",
      ).conflicts('replace'),
    )
    .option(
      '--files-url <url>',
      "link each row's file to the original archive, with {path} for the row's filehand",
    )
    .option(...KEEP_NAMES)
    .option(...DESCRIPTOR)
    .action(async (url: string, table: string, options: MirrorOptions) =>
      (await import('./commands/mirror.js')).mirror(url, table, options),
    );

  program
    .command('publish')
    .description(
      'publish a table or view that is in the database already; for a loaded table, change its metadata, files, embargo or obscore',
    )
    .argument('<schema.table>')
    .option('--index', 'add the spatial index to the table')
    .option(...DESCRIPTOR)
    .action(async (name: string, options: { descriptor?: string; index?: boolean }) =>
      (await import('./commands/publish.js')).publish(name, options),
    );

  program
    .command('tables')
    .description('list the published tables')
    .action(async () => (await import('./commands/tables.js')).tables());

  program
    .command('rename')
    .description('give a table another name')
    .argument('<table>')
    .argument('<new-name>')
    .action(async (name: string, newName: string) =>
      (await import('./commands/rename.js')).rename(name, newName),
    );

  program
    .command('drop')
    .description('delete a table, or stop publishing one of your own')
    .argument('<table>')
    .option('-y, --yes', 'do not ask')
    .action(async (name: string, options: { yes?: boolean }) =>
      (await import('./commands/drop.js')).drop(name, options),
    );
}
