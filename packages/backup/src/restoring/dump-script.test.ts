import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { adaptScript } from './dump-script';

const NEEDLESS = [
  'SET transaction_timeout = 0;\n',
  "COMMENT ON EXTENSION pg_sphere IS 'spherical objects';\n",
  "COMMENT ON SCHEMA public IS '';\n",
];
const DEFINITIONS = "BEGIN;\nCREATE TABLE t (é text);\nCOMMENT ON TABLE t IS 'Ångström';\n";
const ROWS = `--\n-- Data for Name: t; Type: TABLE DATA\n--\nCOPY t FROM stdin;\n${NEEDLESS.join('')}COMMIT;\n${'é\n'.repeat(500)}\\.\n\n`;
const END = '\n--\n-- PostgreSQL database dump complete\n--\n';

function inChunks(script: string, size: number) {
  const bytes = Buffer.from(script);
  const count = Math.ceil(bytes.length / size);
  return Readable.from(
    Array.from({ length: count }, (_, at) => bytes.subarray(at * size, (at + 1) * size)),
  );
}

it.each([1, 7, 64, 100_000])(
  'takes out statements and no rows, in chunks of %i bytes',
  async (size) => {
    const script = `${NEEDLESS[0]}${DEFINITIONS}${NEEDLESS[1]}${NEEDLESS[2]}${ROWS}COMMIT;\n${END}`;
    expect(await text(adaptScript(inChunks(script, size)))).toBe(DEFINITIONS + ROWS + END);
  },
);

it('refuses a script that has no end', async () => {
  await expect(text(adaptScript(inChunks(DEFINITIONS + ROWS, 64)))).rejects.toThrow('breaks off');
});
