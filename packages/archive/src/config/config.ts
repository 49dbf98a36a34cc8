import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { invalid } from '../errors';
import { SETTINGS, type Setting } from './settings';

export type Config = {
  readonly [Key in keyof typeof SETTINGS]: (typeof SETTINGS)[Key] extends Setting<infer Value>
    ? Value
    : never;
};

/** Reads all settings, and names every one that is wrong. An empty one counts as unset. */
export function readConfig(environment: NodeJS.ProcessEnv): Config {
  const faults: string[] = [];
  const entries = Object.entries(SETTINGS).map(([key, { name, fallback, read, expected }]) => {
    const text = environment[name]?.trim() || fallback;
    const value = text === undefined ? undefined : read(text);
    // The text is not repeated: it may hold a password.
    if (text !== undefined && value === undefined) faults.push(`${name} must be ${expected}.`);
    return [key, value];
  });
  if (faults.length > 0) throw invalid(faults.join('\n'));
  return Object.fromEntries(entries) as Config;
}

/** Where a process keeps files that it needs only for a moment. */
export function spoolFolder({ home }: Config): string {
  return join(home, 'spool');
}

export async function makeSpoolFolder(config: Config): Promise<string> {
  await mkdir(spoolFolder(config), { recursive: true });
  return spoolFolder(config);
}
