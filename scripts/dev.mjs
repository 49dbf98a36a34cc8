import { build } from './build.mjs';
import { endWithNpmShell } from './npm-shell.mjs';

endWithNpmShell('dev');
build();
// It imports what the build has just installed and compiled.
await import('./dev/main.mjs');
