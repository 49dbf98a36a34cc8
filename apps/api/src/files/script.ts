import type { Selection } from './selection';

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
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

/** A shell script that downloads the selection. It holds no credentials, so it can be passed on. */
export function curlScript({ files, missing }: Selection): string {
  const lines = [
    ...files.map(({ path, url }) => `fetch ${shellWord(`./${path}`)} ${shellWord(url)} "$@"`),
    ...missing.map((path) => `# Not available: ${path.replace(/\p{Cc}/gu, '?')}`),
    'exit $status',
  ];
  return `${HEAD}${lines.join('\n')}\n`;
}
