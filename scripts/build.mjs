// Installs and builds whatever is out of date. It runs before any dependency exists.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { removeStaleOutput } from './stale-output.mjs';

const STAMP = 'node_modules/.almagest-lock-hash';

function run(command) {
  const { status } = spawnSync(command, {
    shell: true,
    // Scripts read the tarball's name from what `npm pack` prints.
    stdio: ['inherit', 2, 2],
    env: {
      ...process.env,
      TURBO_TELEMETRY_DISABLED: '1',
      NEXT_TELEMETRY_DISABLED: '1',
      DO_NOT_TRACK: '1',
    },
  });
  if (status !== 0) process.exit(status ?? 1);
}

const lockHash = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

export function markInstalled() {
  writeFileSync(STAMP, lockHash());
}

export function build(turboOptions = []) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    process.stderr.write(`Almagest needs Node.js 20.19 or later; this is ${process.version}.\n`);
    process.exit(1);
  }
  if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockHash()) {
    process.stderr.write('Installing npm packages…\n');
    run('npm ci --include=dev --ignore-scripts --no-audit --no-dry-run --no-global');
    markInstalled();
  }
  process.stderr.write('Building…\n');
  removeStaleOutput();
  run(`npx --no turbo run build --output-logs=errors-only ${turboOptions.join(' ')}`);
}
