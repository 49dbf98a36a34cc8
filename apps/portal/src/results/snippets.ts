import type { JobInfo } from '../../contract';

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const pythonText = (text: string): string => `"""${text.replace(/[\\"]/g, '\\$&')}"""`;

/** The job's query for other clients. An upload is read from a file of its name. */
export function snippets(
  { query, uploads }: JobInfo,
  origin: string,
  signedIn: boolean,
): Record<string, string> {
  const [url, first] = [`${origin}/tap`, uploads[0]];
  const files = uploads.map((name) => `"${name}": "${name}.vot"`).join(', ');
  const lines = {
    astroquery: [
      'from astroquery.utils.tap.core import TapPlus\n',
      `query = ${pythonText(query)}`,
      `service = TapPlus(url="${url}")`,
      signedIn && 'service.login()  # needs HTTPS',
      `job = service.launch_job_async(query${first ? `, upload_resource="${first}.vot", upload_table_name="${first}"` : ''})`,
      'print(job.get_results())',
    ],
    pyvo: [
      signedIn ? 'import os, pyvo, requests\n' : 'import pyvo\n',
      `query = ${pythonText(query)}`,
      signedIn &&
        'session = requests.Session()\nsession.headers["Authorization"] = "Bearer " + os.environ["ALMAGEST_TOKEN"]',
      `service = pyvo.dal.TAPService("${url}"${signedIn ? ', session=session' : ''})`,
      `print(service.run_async(query${first ? `, uploads={${files}}` : ''}).to_table())`,
    ],
    curl: [
      `curl ${url}/sync -F format=csv \\`,
      signedIn && '  -H "Authorization: Bearer $ALMAGEST_TOKEN" \\',
      ...uploads.map(
        (name) => `  -F upload=${name},param:${name}_file -F ${name}_file=@${name}.vot \\`,
      ),
      `  --form-string ${shellWord(`query=${query}`)}`,
    ],
  };
  return Object.fromEntries(
    Object.entries(lines).map(([client, all]) => [client, all.filter(Boolean).join('\n')]),
  );
}
