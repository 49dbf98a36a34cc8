import { Accounts, Tokens, type User } from '@almagest/archive';
import { withDatabase } from '../configuration';
import { readPassword } from '../password-prompt';
import { complain, say } from '../terminal';

function withAccounts(work: (accounts: Accounts, tokens: Tokens) => Promise<void>): Promise<void> {
  return withDatabase((database) => work(new Accounts(database), new Tokens(database)));
}

function membership({ name, programs }: User): string {
  return `${name} is a member of ${programs.join(', ') || 'no program'}.`;
}

export function add(name: string): Promise<void> {
  return withAccounts(async (accounts) =>
    say(`Added ${(await accounts.add(name, await readPassword())).name}.`),
  );
}

export function password(name: string): Promise<void> {
  return withAccounts(async (accounts) => {
    const user = await accounts.get(name);
    await accounts.setPassword(name, await readPassword());
    say(`Set the password of ${user.name}, whose sessions have ended.`);
  });
}

export function grant(name: string, programs: readonly string[]): Promise<void> {
  return withAccounts(async (accounts) => say(membership(await accounts.grant(name, programs))));
}

export function revoke(name: string, programs: readonly string[]): Promise<void> {
  return withAccounts(async (accounts) => say(membership(await accounts.revoke(name, programs))));
}

export function remove(name: string): Promise<void> {
  return withAccounts(async (accounts) =>
    say(`Removed ${(await accounts.remove(name)).name}, with all tokens and jobs.`),
  );
}

export function list(): Promise<void> {
  return withAccounts(async (accounts, tokens) => {
    const users = await accounts.list();
    if (users.length === 0) say('There are no users. Add one with "almagest user add NAME".');
    for (const user of users) {
      say(membership(user));
      for (const { id, createdAt, label } of await tokens.list(user))
        say(`  token ${id}  ${createdAt.toISOString().slice(0, 10)}  ${label}`.trimEnd());
    }
  });
}

/** Only the secret goes to standard output, so that a script can take it. */
export function token(name: string, label: string): Promise<void> {
  return withAccounts(async (accounts, tokens) => {
    const { id, secret } = await tokens.create(await accounts.get(name), label);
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
