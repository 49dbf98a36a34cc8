// Watches the source of every workspace but the portal as one program, so that a change is
// compiled once and not again by each workspace that depends on it.
import process from 'node:process';
import { parentPort } from 'node:worker_threads';
import ts from 'typescript';
import { readWorkspaces } from '../workspaces.mjs';

const paths = Object.fromEntries(
  readWorkspaces()
    .filter(({ manifest }) => manifest.exports?.['.'])
    .map(({ folder, manifest }) => [manifest.name, [`${process.cwd()}/${folder}/src/index.ts`]]),
);

const formatting = {
  getCanonicalFileName: (name) => name,
  getCurrentDirectory: () => process.cwd(),
  getNewLine: () => '\n',
};

/** The program's output folder is never made: each file goes to its own workspace's dist. */
function writeToWorkspace(path, text) {
  ts.sys.writeFile(
    path.replace(/^(.*)\/dist\/((?:apps|packages)\/[^/]+)\/src\//, '$1/$2/dist/'),
    text,
  );
}

const host = ts.createWatchCompilerHost(
  'tsconfig.json',
  { paths, noEmit: false, sourceMap: false, inlineSourceMap: true, inlineSources: true },
  ts.sys,
  ts.createEmitAndSemanticDiagnosticsBuilderProgram,
  undefined,
  () => undefined,
);
host.afterProgramCreate = (program) => {
  const syntaxErrors = [
    ...program.getConfigFileParsingDiagnostics(),
    ...program.getSyntacticDiagnostics(),
  ];
  const errors = syntaxErrors.length > 0 ? syntaxErrors : program.getSemanticDiagnostics();
  if (errors.length === 0) program.emit(undefined, writeToWorkspace);
  parentPort.postMessage({ errors: ts.formatDiagnostics(errors, formatting) });
};
ts.createWatchProgram(host);
