import { parse } from 'csv-parse/sync';

/** A Buffer is sent as a file. */
export type Form = Record<string, string | number | Buffer>;
export type Value = string | number | null;

function form(parameters: Form) {
  const entries = Object.entries(parameters);
  if (!entries.some(([, value]) => Buffer.isBuffer(value))) {
    return new URLSearchParams(entries.map(([name, value]) => [name, String(value)]));
  }
  const multipart = new FormData();
  for (const [name, value] of entries)
    multipart.append(name, Buffer.isBuffer(value) ? new Blob([value]) : String(value));
  return multipart;
}

/** The parameters that upload one file as `tap_upload.t`. */
export function uploading(content: string | Buffer): Form {
  return { upload: 't,param:file', file: Buffer.from(content) };
}

export function post(url: string, parameters: Form, headers: Record<string, string> = {}) {
  return fetch(url, { method: 'POST', body: form(parameters), redirect: 'manual', headers });
}

export async function textOf(url: string) {
  return (await fetch(url)).text();
}

export function errorIn(votable: string) {
  return /<INFO name="QUERY_STATUS" value="ERROR">([^<]*)</.exec(votable)?.[1];
}

/** Text that a double holds exactly becomes a number. */
function toValue(text: string, { quoting }: { quoting: boolean }): Value {
  if (text === '' && !quoting) return null;
  const isNumber = /^-?(0|[1-9]\d{0,14}|\d+\.\d+(e[+-]\d+)?|\de[+-]\d+)$/.test(text);
  return isNumber ? Number(text) : text;
}

export class TapClient {
  constructor(readonly url: string) {}

  sync(parameters: Form) {
    return post(`${this.url}/sync`, parameters);
  }

  async bytes(parameters: Form) {
    const response = await this.sync(parameters);
    const bytes = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new Error(errorIn(bytes.toString()));
    return bytes;
  }

  async table(query: string, parameters: Form = {}) {
    const response = await this.sync({ query, format: 'csv', ...parameters });
    const text = await response.text();
    if (!response.ok) throw new Error(errorIn(text));
    const [names, ...rows] = parse(text, { cast: toValue }) as Value[][];
    // In a single column, CSV must quote a null.
    return {
      names,
      rows: names.length === 1 ? rows.map(([value]) => [value === '' ? null : value]) : rows,
    };
  }

  async rows(query: string, parameters: Form = {}) {
    return (await this.table(query, parameters)).rows;
  }

  async column(query: string) {
    return (await this.rows(query)).map(([value]) => value);
  }

  /** The value of one expression. */
  async value(expression: string) {
    const [[value]] = await this.rows(`select top 1 ${expression}, 0 from messier`);
    return value;
  }

  /** The message with which a query is refused. */
  async refusal(query: string, parameters: Form = {}) {
    const response = await this.sync({ query, ...parameters });
    const text = await response.text();
    expect([response.status, response.headers.get('content-type')]).toEqual([
      400,
      'application/x-votable+xml',
    ]);
    return errorIn(text);
  }

  /** Creates a job and gives its URL. */
  async submit(parameters: Form, headers: Record<string, string> = {}) {
    const response = await post(`${this.url}/async`, parameters, headers);
    expect(response.status).toBe(303);
    return response.headers.get('location') ?? '';
  }
}

export function phaseOf(job: string) {
  return textOf(`${job}/phase`);
}

/** Waits for a job to end, and gives its phase. */
export async function outcomeOf(job: string) {
  for (;;) {
    const phase = /<uws:phase>(\w+)/.exec(await textOf(`${job}?WAIT=-1`))?.[1];
    if (phase !== 'QUEUED' && phase !== 'EXECUTING') return phase;
  }
}
