import process from 'node:process';
import { build } from './build.mjs';
import { endWithNpmShell } from './npm-shell.mjs';

endWithNpmShell('start');
build();
process.argv.splice(2, 0, 'start');
await import('../bin/almagest.js');
