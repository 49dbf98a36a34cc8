import { run } from './processes';

/** What STILTS prints, complaints included. */
export async function stilts(...args: string[]) {
  const { status, stdout, stderr } = await run('stilts', args, { env: { LC_ALL: 'C.UTF-8' } });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout + stderr;
}
