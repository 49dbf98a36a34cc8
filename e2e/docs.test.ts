import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFunctions } from '@almagest/adql';
import { SETTINGS } from '@almagest/archive';
import { FORMATS } from '@almagest/formats';
import { itWith } from './harness/needs';
import { ROOT, run } from './harness/processes';
import { DEBIAN_PYTHON } from './harness/programs';
import { describeWithEachPython } from './harness/python';
import { scratchFolder, shared, tap } from './harness/shared';

function table(header: string[], rows: string[][]) {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

function functionTables() {
  const functions = listFunctions();
  const sections = [...new Set(functions.map(({ topic }) => topic))].map((topic) => {
    const rows = functions
      .filter((candidate) => candidate.topic === topic)
      .map(({ forms, origin, summary }) => [
        forms.map((form) => `\`${form}\``).join('<br>') + (origin === 'koa' ? ' †' : ''),
        summary,
      ]);
    return `### ${topic}\n\n${table(['function', 'gives'], rows)}`;
  });
  return sections.join('\n\n');
}

const DERIVED = [
  {
    page: 'docs/formats.md',
    name: 'formats',
    text: table(
      ['names', 'media types'],
      FORMATS.map(({ names, mediaTypes }) =>
        [names, mediaTypes].map((list) => list.map((item) => `\`${item}\``).join(', ')),
      ),
    ),
  },
  { page: 'docs/adql.md', name: 'functions', text: functionTables() },
  {
    page: 'docs/running.md',
    name: 'settings',
    text: table(
      ['name', 'default', 'meaning'],
      Object.values(SETTINGS).map(({ name, fallback, help }) => [
        `\`${name}\``,
        fallback ? `\`${fallback}\`` : '',
        help,
      ]),
    ),
  },
];

it.each(DERIVED)('$page lists the $name that the code declares', ({ page, name, text }) => {
  const path = join(ROOT, page);
  const section = new RegExp(`(?<=<!-- ${name} -->\n)[^]*(?=<!-- /${name} -->)`);
  const expected = `\n${text}\n\n`;
  if (process.env.UPDATE_DOCS)
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replace(section, () => expected),
    );
  expect(section.exec(readFileSync(path, 'utf8'))?.[0]).toBe(expected);
});

it("the README's first query finds the Pleiades", async () => {
  const query = /"query=(.*)"/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))?.[1] ?? '';
  expect(await tap.column(query)).toEqual(['Alcyone', 'Atlas', 'Electra', 'Maia', 'Merope']);
});

itWith('curl', 'python')(
  "docs/koa.md goes from a name to a frame that is reduced as the sample's product is",
  async () => {
    const page = readFileSync(join(ROOT, 'docs/koa.md'), 'utf8').replaceAll(
      'http://127.0.0.1:8080',
      shared.url,
    );
    const [, resolve, download, reduce] = [...page.matchAll(/```\w+\n([^`]*)```/g)].map(
      ([, code]) => code,
    );
    const options = {
      cwd: scratchFolder(),
      env: { PATH: `${dirname(DEBIAN_PYTHON)}:${process.env.PATH}` },
    };
    const { ra, dec } = JSON.parse((await run('sh', ['-c', resolve], options)).stdout);
    expect(download).toContain(`${ra.toFixed(2)}, ${dec.toFixed(2)}`);
    expect(await run('sh', ['-ec', download], options)).toMatchObject({ status: 0 });

    const compare = `
count = lambda *roles: len({line["file"] for line in lines if line["role"] in roles})
product = next(line["file"] for line in lines if line["role"] == "product")
same = np.allclose(fits.getdata("reduced.fits"), fits.getdata(f"hr8799/{product}"), atol=0.1)
print(f"{count('frame')} frames, {count('dark', 'flat')} darks and flats, and {count('product')} products", same, sep=";")`;
    const { stdout, stderr } = await run(DEBIAN_PYTHON, ['-c', reduce + compare], options);
    const [counts, isSame] = stdout.trim().split(';');
    expect([stderr, isSame]).toEqual(['', 'True']);
    expect(page).toContain(`now has ${counts}.`);
  },
);

describe('the recipes for clients', () => {
  const page = readFileSync(join(ROOT, 'docs/clients.md'), 'utf8').replaceAll(
    'http://127.0.0.1:8080',
    shared.url,
  );
  const recipes = [...page.matchAll(/```(\w+)\n([^`]*)```/g)];

  async function expectRecipeToPrint(index: number, interpreter: string, printed: string) {
    const [, , code] = recipes[index];
    const cwd = scratchFolder();
    expect(await run(interpreter, ['-c', code], { cwd, env: { HOME: cwd } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(printed),
    });
  }

  describeWithEachPython()('in Python', (_, interpreter) => {
    it('run for astroquery', () => expectRecipeToPrint(0, interpreter, 'M42'));
    it('run for pyvo', () => expectRecipeToPrint(1, interpreter, '32349'));
  });
  itWith('stilts')('run for STILTS', () => expectRecipeToPrint(2, 'sh', ''));
  itWith('curl')('run for curl', () => expectRecipeToPrint(3, 'sh', '1,M31'));
});
