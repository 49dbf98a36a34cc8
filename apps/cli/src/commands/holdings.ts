import { publicName, type Database } from '@almagest/archive';
import {
  listHiddenFiles,
  NEVER,
  readHoldings,
  summarizeFeatures,
  type Decision,
  type Holding,
} from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { inertLine } from '../printed-text';
import { sayTable } from '../table-layout';
import { say } from '../terminal';

export function list(table: string | undefined, { program }: { program?: string }): Promise<void> {
  return withDatabase(async (database) => {
    const holdings = await readHoldings(database, table);
    if (program !== undefined) return sayFiles(database, holdings, program);
    if (holdings.length === 0) say('No table has an embargo or a withdrawn file.');
    for (const [index, holding] of holdings.entries()) {
      if (index > 0) say('');
      sayHolding(holding);
    }
  });
}

function sayHolding({ table, hidden, decisions }: Holding): void {
  say(`${publicName(table)}: ${summarizeFeatures(table.features).Embargo ?? 'no embargo'}\n`);
  if (hidden.length === 0) say('No row is hidden by an embargo.');
  else
    sayTable(
      ['program', 'hidden rows', 'first release', 'last release', 'for ever'],
      hidden.map(({ program, count, first, last, forEver }) => [
        program ?? '(none)',
        count,
        first ?? '',
        last ?? '',
        forEver,
      ]),
    );
  if (decisions.length === 0) return;
  say('');
  sayTable(
    ['decided (UTC)', 'by', 'on', 'decision', 'reason'],
    decisions.map((decision) => [
      decision.at.slice(0, 16).replace('T', ' '),
      decision.by,
      `${decision.subject} ${decision.value}`,
      describe(decision),
      decision.reason ?? '',
    ]),
  );
}

function describe({ action, until, isInForce }: Decision & { isInForce: boolean }): string {
  if (action === 'unset') return 'usual period';
  if (action === 'reinstate') return 'reinstated';
  const release = until === NEVER ? 'held for ever' : `public from ${until ?? ''}`;
  return `${action === 'withdraw' ? 'withdrawn' : release}${isInForce ? '' : ' (overruled)'}`;
}

async function sayFiles(
  database: Database,
  holdings: readonly Holding[],
  program: string,
): Promise<void> {
  const holding = holdings.filter(({ hidden }) => hidden.some((rows) => rows.program === program));
  if (holding.length === 0) say(`No row of the program ${program} is hidden.`);
  for (const { table } of holding)
    await listHiddenFiles(database, table, program, (files) => {
      for (const { file, until } of files)
        say(`${(until ?? 'never').padEnd(10)}  ${publicName(table)}  ${inertLine(file ?? '')}`);
    });
}
