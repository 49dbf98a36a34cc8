import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SETTINGS } from '@almagest/archive';
import { ROOT } from './harness/processes';
import { tap } from './harness/shared';

function table(header: string[], rows: string[][]) {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

const DERIVED = [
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
