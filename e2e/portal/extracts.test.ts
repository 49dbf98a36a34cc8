import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { PreparedFile } from '@almagest/portal/contract/results';
import { portalUrl } from '../harness/portal-url';
import { run, until } from '../harness/processes';
import { shared, tap } from '../harness/shared';
import { outcomeOf, post, textOf } from '../harness/tap-client';

async function finishedJob(query: string) {
  const job = await tap.submit({ query, phase: 'RUN', runid: 'M 31/"bright"' });
  expect(await outcomeOf(job)).toBe('COMPLETED');
  const id = job.slice(-32);
  return {
    url: `${portalUrl()}/api/jobs/${id}/extract`,
    folder: join(shared.home, 'store/jobs', id, '1'),
  };
}

describe('an extract', () => {
  it('says that it is a part, and links to DataLink only while it has the file column', async () => {
    const { url } = await finishedJob('select top 5 koaid, filehand from koa_nirc2');
    const cut = async (columns: string) => {
      const answer = await post(url, { format: 'votable', rows: '3,1', columns });
      return portalUrl() + ((await answer.json()) as PreparedFile).path;
    };
    const [withFiles, without] = [await cut('1'), await cut('0')];
    expect(await textOf(withFiles)).toMatch(/"EXTRACT" value="2 of 5 rows"[^]*DataLink/);
    expect(await textOf(without)).not.toContain('DataLink');
    expect((await fetch(without)).headers.get('content-disposition')).toContain(
      'attachment; filename="M_31__bright_.vot"',
    );
  });

  it('is refused with its cause', async () => {
    const { url } = await finishedJob('select top 5 name from messier');
    const answer = await post(url, { format: 'csv', rows: '2-5' });
    expect([answer.status, await answer.json()]).toEqual([
      400,
      { error: expect.stringContaining('the result has 5 rows') },
    ]);
  });

  it('is given up by the worker when its caller hangs up', async () => {
    const { url, folder } = await finishedJob('select name, kind from messier');
    // Through a pipe the rows never end, so only a cancellation stops the worker's reading.
    const path = join(folder, 'rows');
    const rows = readFileSync(path);
    rmSync(path);
    await run('mkfifo', [path]);
    const hangUp = new AbortController();
    const body = new URLSearchParams({ format: 'csv', columns: '1' });
    const asking = fetch(url, { method: 'POST', body, signal: hangUp.signal }).catch(String);
    const pipe = await open(path, 'w');
    hangUp.abort();
    await asking;
    await until(() =>
      pipe.write(rows).then(
        () => false,
        (error) => error.code === 'EPIPE',
      ),
    );
    await pipe.close();
    expect(readdirSync(join(folder, 'extracts'))).toEqual([]);
  });
});
