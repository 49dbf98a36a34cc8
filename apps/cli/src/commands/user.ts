import {
  Accounts,
  findPrograms,
  PasswordLinks,
  Tokens,
  warningsOn,
  type Config,
  type Database,
  type PasswordLink,
  type User,
} from '@almagest/archive';
import { serviceUrl, withDatabase } from '../configuration';
import { addressOf, linkDays, remarkOnAddress, type LinkOptions } from '../password-links';
import { readPassword } from '../password-prompt';
import { inertLine } from '../printed-text';
import { complain, say } from '../terminal';

export interface RoleOptions {
  readonly pi?: boolean;
}

interface AddOptions extends LinkOptions {
  readonly link?: boolean;
}

function withAccounts(work: (accounts: Accounts, tokens: Tokens) => Promise<void>): Promise<void> {
  return withDatabase((database) => work(new Accounts(database), new Tokens(database)));
}

function sayPrograms({ name, programs, piOf }: User): void {
  say(`${name} is a member of ${programs.join(', ') || 'no program'}.`);
  if (piOf.length > 0) say(`  PI of ${piOf.join(', ')}`);
}

async function warnIfLocked(accounts: Accounts, user: User): Promise<void> {
  if (await accounts.isLocked(user))
    complain(`Warning: ${user.name} is locked, and cannot sign in before "user unlock".`);
}

export function add(name: string, options: AddOptions): Promise<void> {
  const days = linkDays(options, options.link, '--link');
  return withDatabase(async (database, config) => {
    const password = options.link ? undefined : await readPassword();
    const user = await new Accounts(database).add(name, password);
    const tell = options.link ? complain : say;
    tell(`Added ${user.name}.`);
    if (options.link) await printLink(database, config, user, days);
  });
}

export function password(name: string): Promise<void> {
  return withAccounts(async (accounts, tokens) => {
    const user = await accounts.get(name);
    await accounts.setPassword(name, await readPassword());
    say(`Set the password of ${user.name}, whose sessions have ended.`);
    for (const { id } of await tokens.list(user))
      say(`The token ${id} still works. To end it: almagest user revoke-token ${user.name} ${id}`);
    await warnIfLocked(accounts, user);
  });
}

export function link(name: string, options: LinkOptions): Promise<void> {
  const days = linkDays(options, true);
  return withDatabase(async (database, config) => {
    const accounts = new Accounts(database);
    const user = await accounts.get(name);
    await printLink(database, config, user, days);
    await warnIfLocked(accounts, user);
  });
}

/** Only the link goes to standard output, so that a script can take it. */
async function printLink(
  database: Database,
  config: Config,
  { name }: User,
  days: number,
): Promise<void> {
  for (const link of await new PasswordLinks(database).create([name], days)) {
    complain(`This link sets the password of ${name}. It works once, ${validity(link)}.`);
    remarkOnAddress(config);
    say(addressOf(link, config));
  }
}

function validity({ expiresAt }: PasswordLink): string {
  return `until ${expiresAt.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function grant(
  name: string,
  programs: readonly string[],
  { pi }: RoleOptions,
): Promise<void> {
  return withDatabase(async (database) => {
    sayPrograms(await new Accounts(database).grant(name, programs, pi ? 'pi' : 'member'));
    for (const warning of warningsOn(programs, await findPrograms(database, programs)))
      complain(`Warning: ${inertLine(warning)}`);
  });
}

export function revoke(
  name: string,
  programs: readonly string[],
  { pi }: RoleOptions,
): Promise<void> {
  return withAccounts(async (accounts) =>
    sayPrograms(await accounts.revoke(name, programs, pi ? 'pi' : 'member')),
  );
}

export function setLocked(name: string, isLocked: boolean): Promise<void> {
  return withAccounts(async (accounts) => {
    const user = await accounts.setLocked(name, isLocked);
    say(
      isLocked
        ? `Locked ${user.name}. No password, session or token works until "almagest user unlock ${user.name}".`
        : `Unlocked ${user.name}, whose password and tokens work again.`,
    );
  });
}

export function setStaff(name: string, isStaff: boolean): Promise<void> {
  return withAccounts(async (accounts) => {
    const user = await accounts.setStaff(name, isStaff);
    say(
      isStaff
        ? `${user.name} is on the staff, and sees all proprietary rows.`
        : `${user.name} is no longer on the staff.`,
    );
  });
}

export function setOperator(name: string, isOperator: boolean): Promise<void> {
  return withDatabase(async (database, config) => {
    const user = await new Accounts(database).setOperator(name, isOperator);
    say(
      isOperator
        ? `${user.name} is an operator, and can open ${serviceUrl(config)}/operator.`
        : `${user.name} is no longer an operator.`,
    );
  });
}

export function remove(name: string): Promise<void> {
  return withAccounts(async (accounts) =>
    say(`Removed ${(await accounts.remove(name)).name}, with all tokens and jobs.`),
  );
}

export function list(): Promise<void> {
  return withDatabase(async (database) => {
    const [users, tokens] = [await new Accounts(database).list(), new Tokens(database)];
    const links = new Map(
      (await new PasswordLinks(database).list()).map((link) => [link.name, link]),
    );
    if (users.length === 0) say('There are no users. Add one with "almagest user add NAME".');
    for (const user of users) {
      sayPrograms(user);
      if (user.isLocked) say('  locked');
      if (user.isStaff) say('  staff');
      if (user.isOperator) say('  operator');
      if (!user.hasPassword) say('  no password yet');
      const link = links.get(user.name);
      if (link) say(`  password link, ${validity(link)}`);
      for (const { id, createdAt, label } of await tokens.list(user))
        say(`  token ${id}  ${createdAt.toISOString().slice(0, 10)}  ${label}`.trimEnd());
    }
  });
}

/** Only the secret goes to standard output, so that a script can take it. */
export function token(name: string, label: string): Promise<void> {
  return withAccounts(async (accounts, tokens) => {
    const user = await accounts.get(name);
    const { id, secret } = await tokens.create(user, label);
    await warnIfLocked(accounts, user);
    complain(`This is the token ${id}. It cannot be shown again.`);
    say(secret);
  });
}

export function revokeToken(name: string, id: string): Promise<void> {
  return withAccounts(async (accounts, tokens) => {
    await tokens.revoke(await accounts.get(name), id);
    say(`Revoked the token ${id}.`);
  });
}
