import type { JobInfo } from '../../../contract';

/** An uploaded table, as code gets at it. */
export interface CodeUpload {
  readonly name: string;
  readonly fileName: string;
  /** Its content, if the code is to carry it. Otherwise the code reads the file. */
  readonly text?: string | undefined;
}

export interface CodeRequest extends Pick<JobInfo, 'query' | 'maxRows'> {
  readonly serviceUrl: string;
  readonly uploads: readonly CodeUpload[];
  readonly needsToken: boolean;
}

type Line = string | false | null | undefined;

const BINARY_FILE = /\.(fits?|fts|parquet|gz|xlsx)$/i;

function joined(lines: readonly Line[]): string {
  return lines.filter((line) => typeof line === 'string').join('\n');
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A terminal or an editor may change a tab or a carriage return that is pasted into it. */
function escaped(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\r', '\\r').replaceAll('\t', '\\t');
}

function pythonText(text: string): string {
  return `"""${escaped(text).replace(/"(?="|$)/g, '\\"')}"""`;
}

function carried(uploads: readonly CodeUpload[]): (CodeUpload & { text: string })[] {
  return uploads.flatMap(({ text, ...upload }) => (text === undefined ? [] : { ...upload, text }));
}

function pythonPath({ fileName, text }: CodeUpload): string {
  return text === undefined ? `"${fileName}"` : `str(folder / "${fileName}")`;
}

/** All that both Python clients need before they connect. */
function pythonStart(
  { query, serviceUrl, uploads, needsToken }: CodeRequest,
  imports: Line[],
): Line[] {
  const tables = carried(uploads);
  return [
    needsToken && 'import getpass, os',
    tables.length > 0 && 'import pathlib, tempfile',
    ...imports,
    '',
    `query = ${pythonText(query)}`,
    tables.length > 0 && 'folder = pathlib.Path(tempfile.mkdtemp())',
    ...tables.map(
      ({ fileName, text }) => `(folder / "${fileName}").write_bytes(${pythonText(text)}.encode())`,
    ),
    needsToken && `# Make a token at ${serviceUrl}/account`,
    needsToken && 'token = os.environ.get("ALMAGEST_TOKEN") or getpass.getpass("API token: ")',
  ];
}

function pyvo(request: CodeRequest): string {
  const { serviceUrl, uploads, needsToken, maxRows } = request;
  const files = uploads.map((upload) => `"${upload.name}": ${pythonPath(upload)}`).join(', ');
  const options = [files && `uploads={${files}}`, maxRows && `maxrec=${Number(maxRows)}`];
  return joined([
    ...pythonStart(request, [needsToken ? 'import pyvo, requests' : 'import pyvo']),
    needsToken && 'session = requests.Session()',
    needsToken && 'session.headers["Authorization"] = "Bearer " + token',
    `service = pyvo.dal.TAPService("${serviceUrl}/tap"${needsToken ? ', session=session' : ''})`,
    `print(service.run_async(${['query', ...options].filter(Boolean).join(', ')}).to_table())`,
  ]);
}

/** astroquery sends one upload at most, and reads it as text. */
function astroquery(request: CodeRequest): string | undefined {
  const { serviceUrl, uploads, needsToken, maxRows } = request;
  const [upload] = uploads;
  if (uploads.length > 1 || (upload && BINARY_FILE.test(upload.fileName))) return undefined;
  const options = [
    upload && `upload_resource=${pythonPath(upload)}, upload_table_name="${upload.name}"`,
    maxRows && `maxrec=${Number(maxRows)}`,
  ];
  const authorization = [
    '# TapPlus has no option for a token, and its login() works only over HTTPS.',
    'connection = service._Tap__connHandler',
    'connection._TapConn__getHeaders["Authorization"] = "Bearer " + token',
    'connection._TapConn__postHeaders["Authorization"] = "Bearer " + token',
  ];
  return joined([
    ...pythonStart(request, ['from astroquery.utils.tap.core import TapPlus']),
    `service = TapPlus(url="${serviceUrl}/tap")`,
    ...(needsToken ? authorization : []),
    `job = service.launch_job_async(${['query', ...options].filter(Boolean).join(', ')})`,
    'print(job.get_results())',
  ]);
}

function curl({ query, serviceUrl, uploads, needsToken, maxRows }: CodeRequest): string {
  const tables = carried(uploads);
  const pathOf = ({ fileName, text }: CodeUpload): string =>
    text === undefined ? fileName : `"$folder"/${fileName}`;
  return joined([
    tables.length > 0 && 'folder=$(mktemp -d)',
    ...tables.map((table) => `printf %b ${shellWord(escaped(table.text))} > ${pathOf(table)}`),
    `curl ${serviceUrl}/tap/sync -F format=csv${maxRows ? ` -F maxrec=${Number(maxRows)}` : ''} \\`,
    needsToken &&
      `  -H "Authorization: Bearer \${ALMAGEST_TOKEN:?Make a token at ${serviceUrl}/account}" \\`,
    ...uploads.map(
      (upload) =>
        `  -F upload=${upload.name},param:${upload.name}_file -F ${upload.name}_file=@${pathOf(upload)} \\`,
    ),
    `  --form-string ${shellWord(`query=${query}`)}`,
  ]);
}

/** A job's query, for each client that can run it. */
export function snippets(request: CodeRequest): [client: string, code: string][] {
  return Object.entries({ astroquery, pyvo, curl }).flatMap(([client, write]) => {
    const code = write(request);
    return code === undefined ? [] : [[client, code]];
  });
}
