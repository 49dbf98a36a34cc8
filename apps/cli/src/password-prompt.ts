import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { invalid } from '@almagest/archive';

/** From the terminal without an echo, or else the first line of a pipe. Never an argument, which others could see. */
export async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? '';
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silence, terminal: true });
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    return terminal.question('').finally(() => process.stderr.write('\n'));
  };
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('The same again: ')))
      throw invalid('The two passwords differ. Nothing was changed.');
    return password;
  } finally {
    terminal.close();
  }
}
