import { Agent, request } from 'node:http';
import { launch } from '../harness/processes';
import { succeeded } from './rig';

const agent = new Agent({ keepAlive: true });

type Form = Record<string, string>;

/** Lighter than fetch, whose own time would hide a fast answer's. */
export function send(url: string, form?: Form) {
  const options = form && {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  };
  return new Promise<{ text: string; location: string }>((resolve, reject) => {
    request(url, { agent, ...options }, (response) => {
      let text = '';
      response.setEncoding('latin1').on('data', (piece) => (text += piece));
      response.on('error', reject).on('end', () => {
        if ((response.statusCode ?? 500) < 400)
          resolve({ text, location: response.headers.location ?? '' });
        else reject(new Error(text));
      });
    })
      .on('error', reject)
      .end(form && String(new URLSearchParams(form)));
  });
}

export async function runJob(tap: string, form: Form) {
  const { location } = await send(`${tap}/async`, { ...form, phase: 'RUN' });
  for (;;) {
    const { text } = await send(`${location}?WAIT=-1`);
    if (text.includes('>COMPLETED<')) return location;
    if (!/>(QUEUED|EXECUTING)</.test(text)) throw new Error(text);
  }
}

/** curl fails on an error, and on a result that breaks off. */
export function download(tap: string, form: Form, ...options: string[]) {
  const fields = Object.entries(form).flatMap(([name, value]) => [
    '--form-string',
    `${name}=${value}`,
  ]);
  return succeeded(
    launch('curl', ['-fsS', '-o', '/dev/null', ...fields, ...options, `${tap}/sync`]),
  );
}
