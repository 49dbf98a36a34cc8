import { MANIFEST_NAME, manifestLines } from './manifest';
import type { Selection } from './selection';
import { noteLines } from './upload-notes';

/** No shell can hold a NUL. */
function shellWord(text: string): string {
  return `'${text.replaceAll('\0', '?').replaceAll("'", "'\\''")}'`;
}

const HEAD = `#!/bin/sh
# Downloads files into the current folder. Run it again to fetch those that failed.
# Arguments go to curl. For proprietary files: sh download.sh -H "Authorization: Bearer TOKEN"

status=0
fetch() {
  file=$1 url=$2
  shift 2
  [ -f "$file" ] && return
  curl --fail --location --silent --show-error --globoff --retry 3 --create-dirs --output "$file.part" "$@" "$url" &&
    mv "$file.part" "$file" && printf '%s\\n' "$file" || status=1
}
`;

/** The lines of a shell script that downloads the selection. It holds no credentials, so it can be passed on. */
export function* curlScript(selection: Selection): Generator<string> {
  const { files, missing, notes, associations } = selection;
  yield HEAD;
  for (const line of noteLines(notes)) yield `# ${line}`;
  if (associations) {
    yield '{';
    for (const line of manifestLines(selection)) yield `printf '%s\\r\\n' ${shellWord(line)}`;
    yield `} > ${MANIFEST_NAME} || status=1\n`;
  }
  for (const { path, url } of files) yield `fetch ${shellWord(`./${path}`)} ${shellWord(url)} "$@"`;
  for (const path of missing) yield `# Not available: ${path.replace(/\p{Cc}/gu, '?')}`;
  yield 'exit $status';
}
