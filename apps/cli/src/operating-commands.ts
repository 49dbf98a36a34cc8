import type { Command } from 'commander';

export function declareOperatingCommands(program: Command): void {
  program
    .command('doctor')
    .description('check everything that the service depends on, and say how to mend it')
    .action(async () => (await import('./commands/doctor.js')).doctor());
}
