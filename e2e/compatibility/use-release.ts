import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { stringify } from 'yaml';
import { launch, run, until } from '../harness/processes';
import { outcomeOf, phaseOf, post, uploading, type Form } from '../harness/tap-client';
import type { JobName } from './fixture';
import { csvOf, fitsOf, INPUTS } from './inputs';

/** A release that runs without a worker, and a folder for the files that it is given. */
export interface RunningRelease {
  command: string;
  folder: string;
  url: string;
  env: Record<string, string>;
}

export async function almagest(
  { command, folder, env }: RunningRelease,
  args: string[],
  input?: string,
) {
  const { status, stdout, stderr } = await run('node', [command, ...args], {
    cwd: folder,
    env,
    input,
  });
  if (status !== 0) throw new Error(`almagest ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

function cookieOf(response: Response) {
  return response.headers.getSetCookie()[0].split(';')[0];
}

export async function loadTables(release: RunningRelease) {
  const save = (name: string, text: string) => writeFileSync(join(release.folder, name), text);
  const ingest = (args: string) => almagest(release, ['ingest', ...args.split(' ')]);

  mkdirSync(join(release.folder, 'files'));
  for (const frame of INPUTS.frames) save(`files/${frame.file}`, fitsOf(frame));
  save('stars.csv', csvOf(INPUTS.stars));
  save('stars.yaml', stringify(INPUTS.starsDescriptor));
  save('frames.csv', csvOf(INPUTS.frames));
  save('frames.yaml', stringify(INPUTS.framesDescriptor));

  await ingest('stars.csv --table stars --descriptor stars.yaml');
  await ingest('frames.csv --table frames --descriptor frames.yaml');
  await ingest('files --headers --table night.headers');
  save('printed.yaml', await ingest('stars.csv --table stars --descriptor stars.yaml --dry-run'));

  const operator = new Client({ connectionString: release.env.DATABASE_URL });
  await operator.connect();
  await operator.query('CREATE TABLE public.notes (id int4, note text)');
  for (const row of INPUTS.notes)
    await operator.query('INSERT INTO public.notes VALUES ($1, $2)', row);
  await operator.end();
  await almagest(release, ['publish', 'public.notes']);
}

export async function addUsers(release: RunningRelease) {
  for (const [name, { password, programs }] of Object.entries(INPUTS.users)) {
    await almagest(release, ['user', 'add', name], password);
    if (programs.length > 0) await almagest(release, ['user', 'grant', name, ...programs]);
  }
  const apiToken = (await almagest(release, ['user', 'token', 'member', 'laptop'])).trim();
  const { password } = INPUTS.users.member;
  const login = await post(`${release.url}/tap/login`, { username: 'member', password });
  return { apiToken, session: cookieOf(login) };
}

/** Leaves a job in each state. All but `owned` are one anonymous visitor's. */
export async function runJobs(release: RunningRelease, apiToken: string) {
  const jobIds = {} as Record<JobName, string>;
  const member = { authorization: `Bearer ${apiToken}` };
  let visitor = '';
  const submit = async (name: JobName, parameters: Form) => {
    const response = await post(
      `${release.url}/tap/async`,
      { query: INPUTS.queries[name], format: 'csv', runid: name, ...parameters },
      name === 'owned' ? member : { cookie: visitor },
    );
    visitor ||= cookieOf(response);
    jobIds[name] = response.headers.get('location')?.split('/').at(-1) ?? '';
    return `${release.url}/tap/async/${jobIds[name]}`;
  };
  const requirePhase = async (name: JobName, phase: string) => {
    const response = await fetch(`${release.url}/tap/async/${jobIds[name]}/phase`);
    const found = await response.text();
    if (found !== phase) throw new Error(`The ${name} job is ${found}, and should be ${phase}.`);
  };

  const worker = launch('node', [release.command, 'worker'], { env: release.env });
  try {
    const finished = await submit('finished', { phase: 'RUN' });
    await outcomeOf(finished);
    await requirePhase('finished', 'COMPLETED');
    const converted = await fetch(`${finished}/results/result?format=json`);
    if (!converted.ok) throw new Error(`The conversion failed:\n${await converted.text()}`);
    await converted.arrayBuffer();

    await outcomeOf(await submit('failed', { phase: 'RUN' }));
    const owned = await submit('owned', { phase: 'RUN' });
    await until(async () => (await fetch(`${owned}/results/result`, { headers: member })).ok);

    const interrupted = await submit('interrupted', { phase: 'RUN' });
    await until(async () => (await phaseOf(interrupted)) !== 'QUEUED');
  } finally {
    await worker.stop('SIGKILL');
  }
  await submit('pending', {});
  const upload = uploading(csvOf(INPUTS.uploadedIds.map((id) => ({ id }))));
  await submit('queued', { phase: 'RUN', ...upload });

  await requirePhase('failed', 'ERROR');
  await requirePhase('interrupted', 'EXECUTING');
  await requirePhase('pending', 'PENDING');
  await requirePhase('queued', 'QUEUED');
  return { jobIds, visitor };
}
