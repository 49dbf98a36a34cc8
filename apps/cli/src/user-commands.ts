import { Option, type Command } from 'commander';
import type * as Commands from './commands/user';
import { nameList, wholeNumber } from './option-values';
import type { LinkOptions } from './password-links';

const load = (): Promise<typeof Commands> => import('./commands/user.js');

function daysOption(): Option {
  return new Option('--days <count>', 'how long a link lasts (default: 7)').argParser(wholeNumber);
}

export function declareUserCommands(user: Command): void {
  user
    .command('add <name>')
    .description('add a user; the password is asked for, or read from a pipe')
    .option('--link', 'print a link with which the user sets the password instead')
    .addOption(daysOption())
    .action(async (name: string, options: LinkOptions) => (await load()).add(name, options));
  user
    .command('import <file>')
    .description('add the users and programs in a CSV file or an Excel sheet')
    .option('--links', 'print password links, as CSV, for its users who have no password or link')
    .addOption(daysOption())
    .option('--ignore <columns>', 'leave these columns out', nameList)
    .option('--pick <sheet>', "which of a workbook's sheets to read, by name or number")
    .option('--encoding <name>', 'for text that is not Unicode, such as windows-1251')
    .addOption(new Option('--dry-run', 'only show what would be added').conflicts('links'))
    .addHelpText(
      'after',
      '\nThe first line names the columns. "pi" is optional:\n\n' +
        '  user,programs,pi\n  observer1,P001N2,yes\n  observer2,"P001N2, P002N2",no',
    )
    .action(async (path: string, options: LinkOptions) =>
      (await import('./commands/user-import.js')).importList(path, options),
    );
  user
    .command('link <name>')
    .description('print a one-time link with which a user sets or resets the password')
    .addOption(daysOption())
    .action(async (name: string, options: LinkOptions) => (await load()).link(name, options));
  user
    .command('password <name>')
    .description("set a user's password, and end the user's sessions")
    .action(async (name: string) => (await load()).password(name));
  user
    .command('grant <name> <programs...>')
    .description("let a user see these programs' proprietary rows")
    .option('--pi', 'also make the user their PI, who adds and removes members in the portal')
    .action(async (name: string, programs: string[], options: Commands.RoleOptions) =>
      (await load()).grant(name, programs, options),
    );
  user
    .command('revoke <name> <programs...>')
    .description('take programs away from a user')
    .option('--pi', 'take only the role of PI; the user stays a member')
    .action(async (name: string, programs: string[], options: Commands.RoleOptions) =>
      (await load()).revoke(name, programs, options),
    );
  user
    .command('lock <name>')
    .description('keep a user out, and keep the account')
    .action(async (name: string) => (await load()).setLocked(name, true));
  user
    .command('unlock <name>')
    .description('let a locked user in again')
    .action(async (name: string) => (await load()).setLocked(name, false));
  user
    .command('grant-staff <name>')
    .description('let a user see the proprietary rows of all programs')
    .action(async (name: string) => (await load()).setStaff(name, true));
  user
    .command('revoke-staff <name>')
    .description('take that away from a user, whose own programs stay')
    .action(async (name: string) => (await load()).setStaff(name, false));
  user
    .command('grant-operator <name>')
    .description("give a user the operator's page in the portal")
    .action(async (name: string) => (await load()).setOperator(name, true));
  user
    .command('revoke-operator <name>')
    .description("take the operator's role away from a user")
    .action(async (name: string) => (await load()).setOperator(name, false));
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
    .description('list the users, their programs, roles and tokens')
    .action(async () => (await load()).list());
}
