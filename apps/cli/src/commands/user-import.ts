import {
  ArchiveError,
  importUsers,
  invalid,
  PasswordLinks,
  quoted,
  type Database,
  type ImportOptions,
  type ImportReport,
} from '@almagest/archive';
import { FormatError, OpenFile } from '@almagest/formats';
import { withDatabase } from '../configuration';
import { addressOf, linkDays, remarkOnAddress, type LinkOptions } from '../password-links';
import { inertLines } from '../printed-text';
import { complain, counted, say } from '../terminal';

interface Options extends ImportOptions, LinkOptions {
  readonly links?: boolean;
}

export function importList(path: string, options: Options): Promise<void> {
  const days = linkDays(options, options.links, '--links');
  // With links, standard output is a CSV file of them alone.
  const tell = options.links ? complain : say;
  return withDatabase(async (database, config) => {
    const report = await importFile(database, path, options);
    for (const line of changesIn(report)) tell(inertLines(line));
    for (const line of remarksIn(report)) complain(inertLines(line));
    tell(summaryOf(report, options));
    if (!options.links) return;

    const links = await new PasswordLinks(database).createMissing(report.names, days);
    say('user,link,expires');
    for (const link of links)
      say(`${link.name},${addressOf(link, config)},${link.expiresAt.toISOString().slice(0, 19)}Z`);
    complain(
      `Made ${counted(links.length, 'link')}, for the users who had neither a password nor a link.`,
    );
    if (links.length > 0) remarkOnAddress(config);
  });
}

async function importFile(
  database: Database,
  path: string,
  options: Options,
): Promise<ImportReport> {
  const file = await OpenFile.open(path).catch((error: unknown) => {
    const { code, message } = error as NodeJS.ErrnoException;
    throw invalid(`Cannot read ${path}: ${code === 'ENOENT' ? 'there is no such file' : message}.`);
  });
  try {
    return await importUsers(database, file, options);
  } catch (error) {
    if (!(error instanceof ArchiveError || error instanceof FormatError)) throw error;
    const option = error instanceof FormatError ? error.option : undefined;
    const hint = option === 'pick' || option === 'encoding' ? ` Use --${option}.` : '';
    throw invalid(inertLines(`${path}:\n${error.message}${hint}\nNothing was changed.`));
  } finally {
    await file.close();
  }
}

/** A line for each user who is new, or gains a role. */
function changesIn({ newUsers, grants }: ImportReport): string[] {
  const changes = new Map(newUsers.map((name) => [name, ['new user']]));
  for (const { owner, program, role } of grants) {
    const change = `${role === 'pi' ? 'PI' : 'member'} of ${program}`;
    if (!changes.get(owner)?.push(change)) changes.set(owner, [change]);
  }
  return [...changes].map(([name, ofUser]) => `${name}: ${ofUser.join(', ')}`);
}

function remarksIn({ notes, warnings, withheld, stayingPis }: ImportReport): string[] {
  const notTaken = stayingPis.map(
    ({ owner, program }) =>
      `${owner} stays a PI of ${quoted(program)}, since an import only adds. "almagest user revoke --pi" ends that.`,
  );
  const notGiven = withheld.map(({ owner, program, role, revokedBy, revokedAt }) => {
    const [title, option] = role === 'pi' ? ['a PI', ' --pi'] : ['a member', ''];
    return (
      `${owner} was not made ${title} of ${quoted(program)}, since ${revokedBy ?? 'the operator'} revoked that on ` +
      `${revokedAt.toISOString().slice(0, 10)}. "almagest user grant${option}" gives it back.`
    );
  });
  return [
    ...notes.map((note) => `Note: ${note}`),
    ...[...warnings, ...notGiven, ...notTaken].map((warning) => `Warning: ${warning}`),
  ];
}

function summaryOf({ names, newUsers, grants }: ImportReport, { dryRun, links }: Options): string {
  const listed = `The file lists ${counted(names.length, 'user')}.`;
  if (newUsers.length === 0 && grants.length === 0) return `${listed} There is nothing to add.`;
  const pis = grants.filter(({ role }) => role === 'pi').length;
  const added = `${counted(newUsers.length, 'user')}, ${counted(grants.length - pis, 'membership')} and ${counted(pis, 'PI')}`;
  if (dryRun) return `${listed} Without --dry-run, this would add ${added}.`;
  const next =
    newUsers.length > 0 && !links
      ? ' New users have no password yet: run this again with --links for their links.'
      : '';
  return `${listed} Added ${added}.${next}`;
}
