import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFunctions } from '@almagest/adql';
import { SETTINGS } from '@almagest/archive';
import { FORMATS } from '@almagest/formats';
import { itWith } from './harness/needs';
import { ROOT, run } from './harness/processes';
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
