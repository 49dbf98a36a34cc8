import process from 'node:process';
import { setInterval } from 'node:timers';
import { build } from './build.mjs';

// npm passes a signal on to its shell, which ends without passing it further.
if (process.env.npm_lifecycle_event === 'start') {
  const shell = process.ppid;
  setInterval(() => process.ppid === shell || process.kill(process.pid, 'SIGTERM'), 200).unref();
}

build();
process.argv.splice(2, 0, 'start');
await import('../bin/almagest.js');
