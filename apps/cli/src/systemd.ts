import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { complain } from './terminal';

/** Lets the units that are ordered after ours begin. Node cannot write to systemd's kind of socket itself. */
export async function tellSystemdReady(): Promise<void> {
  if (!process.env.NOTIFY_SOCKET) return;
  await promisify(execFile)('systemd-notify', ['--ready']).catch((error: unknown) =>
    complain(`systemd cannot be told that Almagest is ready: ${(error as Error).message}`),
  );
}
