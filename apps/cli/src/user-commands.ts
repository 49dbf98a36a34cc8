import type { Command } from 'commander';
import type * as Commands from './commands/user';

const load = (): Promise<typeof Commands> => import('./commands/user.js');

export function declareUserCommands(user: Command): void {
  user
    .command('add <name>')
    .description('add a user; the password is asked for, or read from a pipe')
    .action(async (name: string) => (await load()).add(name));
  user
    .command('password <name>')
    .description("set a user's password, and end the user's sessions")
    .action(async (name: string) => (await load()).password(name));
  user
    .command('grant <name> <programs...>')
    .description("let a user see these programs' proprietary rows")
    .action(async (name: string, programs: string[]) => (await load()).grant(name, programs));
  user
    .command('revoke <name> <programs...>')
    .description('take programs away from a user')
    .action(async (name: string, programs: string[]) => (await load()).revoke(name, programs));
  user
    .command('token <name> [label]')
    .description('make an API token, and print it')
    .action(async (name: string, label?: string) => (await load()).token(name, label ?? ''));
  user
    .command('revoke-token <name> <id>')
    .description('revoke an API token')
    .action(async (name: string, id: string) => (await load()).revokeToken(name, id));
  user
    .command('remove <name>')
    .description('remove a user, with all tokens and jobs')
    .action(async (name: string) => (await load()).remove(name));
  user
    .command('list')
    .description('list the users, their programs and their tokens')
    .action(async () => (await load()).list());
}
