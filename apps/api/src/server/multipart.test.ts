import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { readConfig, spoolFolder } from '@almagest/archive';
import { readMultipart } from './multipart';

const home = mkdtempSync(join(tmpdir(), 'almagest-multipart-'));
const config = readConfig({
  ALMAGEST_HOME: home,
  ALMAGEST_MAX_UPLOAD_BYTES: '100',
  ALMAGEST_MAX_QUERY_LENGTH: '100',
});
beforeAll(() => mkdirSync(spoolFolder(config), { recursive: true }));
afterAll(() => rmSync(home, { recursive: true }));

const END = '--edge--\r\n';
const part = (disposition: string, value: string) =>
  `--edge\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${value}\r\n`;
const field = (name: string, value: string) => part(`name="${name}"`, value);
const file = (name: string, value: string) => part(`name="${name}"; filename="table.csv"`, value);

function read(body: string, type = 'multipart/form-data; boundary=edge') {
  const request = Object.assign(Readable.from([Buffer.from(body)]), {
    headers: { 'content-type': type },
  });
  return readMultipart(request as IncomingMessage, config);
}

it('gives the fields in their order, and each file by its name', async () => {
  const { fields, files } = await read(
    field('QUERY', 'α\r\nβ') + file('stars', 'ra\n1\n') + field('LANG', 'ADQL') + END,
  );
  const contents = [];
  for (const [name, saved] of files) {
    contents.push([name, await text(saved.chunks())]);
    await saved.close();
  }
  expect(fields).toEqual([
    ['QUERY', 'α\r\nβ'],
    ['LANG', 'ADQL'],
  ]);
  expect(contents).toEqual([['stars', 'ra\n1\n']]);
});

it.each([
  ['a body that is cut short', file('stars', 'ra'), 'invalid', 'The multipart body is broken'],
  ['two files of one name', file('a', '1') + file('a', '2') + END, 'invalid', 'the same name'],
  ['too many fields', field('a', '1').repeat(101) + END, 'invalid', 'at most 100 parameters'],
  ['too many files', file('a', '1').repeat(33) + END, 'invalid', 'at most 32 files'],
  ['a file past the limit', file('a', 'x'.repeat(101)) + END, 'too-large', '100'],
  ['a body past the limit', field('a', 'x'.repeat(70_000)) + END, 'too-large', '100'],
])('refuses %s', async (_, body, kind, message) => {
  await expect(read(body)).rejects.toMatchObject({
    kind,
    message: expect.stringContaining(message),
  });
});

it('refuses a body whose type names no boundary', async () => {
  await expect(read(END, 'multipart/form-data')).rejects.toThrow('The multipart body is broken');
});
