import process from 'node:process';
import { setInterval } from 'node:timers';

/** npm passes a signal on to its shell, which ends without passing it further. */
export function endWithNpmShell(script) {
  if (process.env.npm_lifecycle_event !== script) return;
  const shell = process.ppid;
  setInterval(() => process.ppid === shell || process.kill(process.pid, 'SIGTERM'), 200).unref();
}
