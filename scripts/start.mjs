// One process from the build to the service, so that a signal to npm reaches what it must stop.
import process from 'node:process';

await import('./build.mjs');
process.argv.splice(2, 0, 'start');
await import('../apps/cli/bin/almagest.js');
