import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { until } from '../harness/processes';
import type { Kept } from './fixture';
import { csvOf, fitsOf } from './inputs';
import { KEPT_INPUTS as inputs } from './kept-inputs';
import { almagest, type RunningRelease } from './use-release';

/** Leaves an applied file, decisions, roles, a password link and usage. Undefined for a release without `apply`. */
export async function keepArchive(release: RunningRelease): Promise<Kept | undefined> {
  const command = (args: string, input?: string) => almagest(release, args.split(' '), input);
  const save = (name: string, text: string) => writeFileSync(join(release.folder, name), text);
  if (!/^ +apply /m.test(await command('--help'))) return undefined;

  mkdirSync(join(release.folder, 'kept'));
  for (const frame of inputs.frames) save(`kept/${frame.id}.fits`, fitsOf(frame));
  save('corrections.csv', csvOf(inputs.corrections));
  save('grades.csv', csvOf(inputs.grades));
  save('logo.svg', inputs.logo);
  save('archive.yaml', stringify(inputs.archive));
  await command('apply archive.yaml');
  await command('withdraw kept.frames withdrawn.fits --by recorder');
  const extension = 'embargo set kept.frames --file extended.fits --until never --reason';
  await almagest(release, [...extension.split(' '), inputs.reason]);

  for (const name of ['pi', 'staff', 'locked']) await command(`user add ${name}`, inputs.password);
  await command('user grant pi P3 --pi');
  await command('user grant-operator pi');
  await command('user grant-staff staff');
  await command('user lock locked');
  const link = await command('user add unsigned --link');
  await command('user grant unsigned P3');
  await command('user revoke unsigned P3');

  const query = new URLSearchParams({ query: 'select * from kept.grades' });
  await (await fetch(`${release.url}/tap/sync?${query}`)).text();
  await until(async () => (await command('usage --csv')).includes('kept.grades'));
  return { inputs, linkSecret: link.trim().replace(/.*#(\w+=)?/, '') };
}
