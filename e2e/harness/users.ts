import { randomBytes } from 'node:crypto';
import { Accounts, openDatabase, readConfig } from '@almagest/archive';
import { ALMAGEST, run } from './processes';
import { almagest, scratchFolder, sharedSettings } from './shared';

export function basic(name: string, password: string) {
  return { authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}` };
}

export function userCommand(password: string, ...args: string[]) {
  return run('node', [ALMAGEST, 'user', ...args], { cwd: scratchFolder(), input: `${password}\n` });
}

/** Adds a user to the shared instance, through the command. */
export async function newUser(...programs: string[]) {
  const [name, password] = [
    `user-${randomBytes(4).toString('hex')}`,
    `pä:ss ${randomBytes(8).toString('hex')}`,
  ];
  expect(await userCommand(password, 'add', name)).toMatchObject({ status: 0 });
  if (programs.length > 0) await almagest('user', 'grant', name, ...programs);
  return { name, password, headers: basic(name, password) };
}

/** Adds a user with roles. It is quicker than the commands, which other tests cover. */
export async function newUserWith({
  piOf = [] as string[],
  isOperator = false,
  isStaff = false,
} = {}) {
  const [name, password] = [
    `user-${randomBytes(4).toString('hex')}`,
    randomBytes(8).toString('hex'),
  ];
  const database = await openDatabase(readConfig(sharedSettings()));
  try {
    const accounts = new Accounts(database);
    await accounts.add(name, password);
    await accounts.grant(name, piOf, 'pi');
    if (isStaff) await accounts.setStaff(name, true);
    if (isOperator) await accounts.setOperator(name, true);
  } finally {
    await database.close();
  }
  return { name, password, headers: basic(name, password) };
}

export type TestUser = Awaited<ReturnType<typeof newUser>>;
