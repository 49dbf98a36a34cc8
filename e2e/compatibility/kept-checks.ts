import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { post } from '../harness/tap-client';
import { basic } from '../harness/users';
import type { Kept } from './fixture';

type Headers = Record<string, string>;

/** A release's restored data, under today's code. */
interface Restored {
  url: () => string;
  folder: () => string;
  rowsFor: (query: string, headers?: Headers) => Promise<string[][]>;
  /** Gives all that the command printed. */
  almagest: (args: string) => Promise<string>;
}

/** The tests of what keep-archive.ts left. */
export function checkKept({ inputs, linkSecret }: Kept, restored: Restored) {
  const { rowsFor, almagest } = restored;
  const at = (path: string) => new URL(path, restored.url()).href;
  const [pi, staff] = ['pi', 'staff'].map((name) => basic(name, inputs.password));
  const framesFor = async (headers?: Headers) =>
    (await rowsFor('select "object", grade from kept.frames order by 1', headers)).join(' ');

  async function expectViews() {
    const [{ grade }] = inputs.corrections;
    expect(await framesFor()).toBe(`corrected,${grade} open,`);
    for (const headers of [pi, staff])
      expect(await framesFor(headers)).toBe(`corrected,${grade} extended, open,`);
  }

  it('shows each caller the frames that its decisions and corrections leave', expectViews);

  it('has its site, terms, foreign keys and usage', async () => {
    const { name, contact, acknowledgement } = inputs.archive.site;
    const site = await (await fetch(at('/api/site'))).json();
    expect(site).toMatchObject({ name, contact, acknowledgement });
    expect(await (await fetch(at('/api/logo'))).text()).toBe(inputs.logo);
    expect(
      await rowsFor("select target_table from tap_schema.keys where from_table = 'kept.frames'"),
    ).toEqual([['kept.grades']]);
    expect(await almagest('usage --csv')).toMatch(
      RegExp(`,kept.grades,1,${inputs.grades.length},`),
    );
    expect(await (await fetch(at('/tap/sync?query=select * from kept.grades'))).text()).toContain(
      `name="rights" value="${inputs.archive.tables['kept.grades'].licence.name}"`,
    );
  });

  it('has its roles, its password link and what was revoked', async () => {
    expect(await (await fetch(at('/api/user'), { headers: pi })).json()).toMatchObject({
      user: { piOf: ['P3'], isOperator: true },
    });
    const headers = basic('locked', inputs.password);
    expect(await (await fetch(at('/api/user'), { headers })).text()).toContain('is locked');
    const link = await post(at('/api/password/link'), { secret: linkSecret });
    expect(await link.json()).toMatchObject({ name: 'unsigned' });
    writeFileSync(join(restored.folder(), 'users.csv'), 'user,programs\nunsigned,P3\n');
    expect(await almagest('user import users.csv')).toContain('unsigned was not made a member');
  });

  it('keeps its decisions through apply, and can reinstate a frame', async () => {
    expect(await almagest('apply archive.yaml')).not.toContain('loaded anew');
    await expectViews();
    expect(await almagest('embargo list kept.frames')).toContain(inputs.reason);
    await almagest('reinstate kept.frames withdrawn.fits');
    expect(await framesFor()).toContain('withdrawn');
  });
}
