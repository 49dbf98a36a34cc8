import { randomBytes } from 'node:crypto';
import { ALMAGEST, run } from './processes';
import { almagest, scratchFolder } from './shared';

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

export type TestUser = Awaited<ReturnType<typeof newUser>>;
