// Sends what PyKOA 1.7.2 sends, and is as strict about the answers. pykoa-recorded.test.ts holds it to that.
import { parse } from 'csv-parse/sync';
import { until } from '../harness/processes';
import { errorIn } from '../harness/tap-client';

type Fields = Record<string, string | number>;
export type Row = Record<string, string>;

/** Python's `urllib.parse.quote`, which leaves `safe` alone. */
function quote(text: string, safe: string) {
  return text.replace(/[^\w.~-]/gu, (character) =>
    safe.includes(character)
      ? character
      : Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

function urlencode(fields: Fields) {
  return Object.entries(fields)
    .map(([name, value]) => `${name}=${quote(String(value), ' ').replaceAll(' ', '+')}`)
    .join('&');
}

/** What the library `requests` makes of a URL with text pasted into it. */
function requote(url: string) {
  const [address, query] = url.split(/\?(.*)/s);
  if (query === undefined) return address;
  const hasStrayPercent = /%(?![0-9a-f]{2})/i.test(query);
  return `${address}?${quote(query, `!$&'()*+,/:;=?@${hasStrayPercent ? '' : '%'}`)}`;
}

const isJson = (response: Response) => response.headers.get('content-type') === 'application/json';

/** What PyKOA prints when a job is refused. */
async function refusalIn(response: Response) {
  const text = await response.text();
  return response.headers.get('content-type') === 'text/xml' ? errorIn(text) : text;
}

export class PyKoa {
  /** What the cookie file holds. */
  cookie?: string;
  /** The address of the latest job. */
  job = '';
  /** Each request as `METHOD address [body] [+cookie]`, without the server's own address. */
  readonly sent: string[] = [];

  /** `server` ends in a slash. */
  constructor(readonly server: string) {}

  async login(userid: string, password: string) {
    const fields = urlencode({ userid, password: quote(password, '/') });
    const response = await this.send(`${this.server}cgi-bin/KoaAPI/nph-koaLogin?${fields}`);
    const { status, msg } = await response.json();
    if (status !== 'ok') throw new Error(msg);
    const [cookie] = response.headers.getSetCookie();
    // Python does not save a cookie that has no expiry.
    if (/Max-Age=|Expires=/i.test(cookie)) this.cookie = cookie.split(';')[0];
    return this;
  }

  /** `query_date`, `query_datetime`, `query_position` and `query_object` all come down to this. */
  async queryCriteria(criteria: Fields, format = 'csv', maxrec = -1) {
    const url = `${this.server}cgi-bin/KoaAPI/nph-makeQuery?${urlencode(criteria)}`;
    const response = await this.send(url);
    if (isJson(response)) throw new Error((await response.json()).msg);
    return this.queryAdql(await response.text(), format, maxrec);
  }

  async queryAdql(query: string, format = 'csv', maxrec = -1) {
    const fields = { request: 'doQuery', lang: 'ADQL', phase: 'RUN', format, maxrec, debug: 1 };
    const created = await this.send(`${this.server}TAP/async`, true, { ...fields, query });
    if (created.status !== 303) throw new Error(await refusalIn(created));
    this.job = created.headers.get('location') ?? '';
    const job = await until(async () => {
      const text = await (await this.send(this.job)).text();
      if (!text.includes('<uws:job ')) throw new Error(text);
      return /<uws:phase>(COMPLETED|ERROR)/.test(text) ? text : undefined;
    });
    const result = /<uws:result [^>]*xlink:href="([^"]*)"/.exec(job)?.[1];
    if (!result) throw new Error(/<uws:message>([^<]*)/.exec(job)?.[1]);
    // PyKOA saves whatever comes, whatever its status.
    return (await this.send(result)).text();
  }

  async rows(criteria: Fields, maxrec?: number): Promise<Row[]> {
    return parse(await this.queryCriteria(criteria, 'csv', maxrec), { columns: true });
  }

  async queryMovingObject(fields: Fields) {
    const response = await this.send(`${this.server}cgi-bin/MossAPI/nph-mossSearch?`, true, fields);
    if (!isJson(response)) throw new Error('The answer is not JSON');
    return response.json();
  }

  /** Gives the files by the paths at which PyKOA would save them, and the errors that it would print. */
  async download(rows: readonly Row[], { calibfile = false, lev1file = false } = {}) {
    const files = new Map<string, Buffer>();
    const errors: string[] = [];
    const save = async (path: string, route: string) => {
      if (files.has(path)) return files.get(path);
      const response = await this.send(`${this.server}cgi-bin/${route}`, true);
      const bytes = Buffer.from(await response.arrayBuffer());
      const { status, msg } = isJson(response) ? JSON.parse(bytes.toString()) : ({} as Row);
      if (response.status !== 200) errors.push(`${path}: Failed to submit the request`);
      else if (status === 'error') errors.push(`${path}: ${msg}`);
      else files.set(path, bytes);
      return files.get(path);
    };
    const getKoa = (folder: string, { koaid, filehand }: Row) =>
      save(`${folder}/${koaid}`, `getKOA/nph-getKOA?return_mode=json&filehand=${filehand}`);

    for (const row of rows) {
      const frame = `instrument=${shortName(row.instrume)}&koaid=${row.koaid}`;
      const stem = row.koaid.replace(/\.[^.]*$/, '');
      await getKoa('lev0', row);
      if (lev1file) {
        const route = `KoaAPI/nph-getL1list?${frame}&filehand=${row.filehand}`;
        const list = await save(`lev1/${stem}.lev1list.json`, route);
        for (const [name, address] of list ? productsIn(JSON.parse(list.toString())) : [])
          await save(`lev1/${name}`, `KoaAPI/nph-dnloadL1data?${address}`);
      }
      if (!calibfile) continue;
      const route = `KoaAPI/nph-getCaliblist?${frame}`;
      const list = await save(`calib/${stem}.caliblist.json`, route);
      if (list && (await save(`calib/${stem}.caliblist.tbl`, `${route}&format=ipac`)))
        for (const calibration of JSON.parse(list.toString()).table)
          await getKoa('calib', calibration);
    }
    return { files, errors };
  }

  /** With a form it is a POST, whose redirect is not followed. */
  private send(url: string, withCookie = false, form?: Fields) {
    const cookie = withCookie ? this.cookie : undefined;
    const [method, body] = form ? ['POST', urlencode(form)] : ['GET', undefined];
    const address = requote(url).replace(/\?$/, '');
    this.sent.push(
      [method, address.replace(this.server, ''), body, cookie && '+cookie']
        .filter(Boolean)
        .join(' '),
    );
    return fetch(address, {
      method,
      body,
      redirect: form ? 'manual' : 'follow',
      headers: {
        'user-agent': 'python-requests/2.32',
        ...(cookie && { cookie }),
        ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
      },
    });
  }
}

function shortName(instrument: string) {
  if (instrument.includes('NIRS')) return 'NIRSPEC';
  return /HIRES|LRIS/.exec(instrument)?.[0] ?? instrument;
}

interface ProductList {
  input: Row;
  result: {
    nlev1file: number;
    lev1subdir_prefix: string;
    lev1file: string[];
    data: { subdir: string; lev1files: string[] }[];
  };
}

/** Each product's name below `lev1`, and the parameters that fetch it. */
function productsIn({ input: { instrument, koaid }, result }: ProductList) {
  if (result.nlev1file === 0) return [];
  const hasFolders = /^(hires|nirspec)$/i.test(instrument);
  const names = hasFolders
    ? result.data.flatMap(({ subdir, lev1files }) => lev1files.map((name) => `${subdir}/${name}`))
    : result.lev1file.slice(0, result.nlev1file);
  if (!hasFolders && names.some((name) => name.includes('/')))
    throw new Error('PyKOA makes no folders for this instrument');
  return names.map((name) => [
    name,
    `instrument=${instrument}&koaid=${koaid}&filehand=${result.lev1subdir_prefix}/${name}`,
  ]);
}
