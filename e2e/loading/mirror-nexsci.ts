import type { IncomingMessage, ServerResponse } from 'node:http';
import { mockServer } from '../harness/http';

// A stand-in for nexsciTAP, the server of KOA, with the faults that its code has on Oracle:
//
// - TOP acts before ORDER BY, and an empty result says OVERFLOW.
// - The closing tags are missing if the rows are a multiple of 10,000 and fewer than MAXREC.
// - A time is text with a space for the T, and `None` if it is null. It cannot be compared with a text.
// - Text goes into CDATA, and a unit into its attribute, without escaping.
// - A line break in a query counts as a space.

export type Value = string | number | null;
export type MockRow = Record<string, Value>;

export interface MockColumn {
  name: string;
  type: 'char' | 'int' | 'double' | 'longlong' | 'time';
  unit?: string;
}

export interface Asked {
  query: string;
  /** It asks for whole rows, without TOP. */
  isPage: boolean;
  rowCount: number;
  xml: string;
}

/** Answers in the service's place, and returns true if it did. */
export type Fault = (asked: Asked, response: ServerResponse) => unknown;

const TERM =
  /(\w+) (?:IS (NOT )?NULL|BETWEEN (\S+) AND ([^\s)]+)|(<=|>=|<|>|=) ((?:TIMESTAMP )?'(?:[^']|'')*'|[-\d.]+))/g;

function compile(where: string, columns: MockColumn[]) {
  const literal = (name: string, written: string) => {
    const text = /'([^]*)'/.exec(written)?.[1].replaceAll("''", "'");
    const column = columns.find((one) => one.name === name);
    if (!column) throw new Error(`ORA-00904: '${name}': invalid identifier`);
    if (column.type === 'time' && !written.startsWith('TIMESTAMP'))
      throw new Error('ORA-01861: literal does not match format string');
    return JSON.stringify(text ?? Number(written));
  };
  const code = where
    .replace(TERM, (_, name, not, low, high, test, value) => {
      const cell = `row.${name}`;
      if (low)
        return `(${cell} !== null && ${cell} >= ${literal(name, low)} && ${cell} <= ${literal(name, high)})`;
      if (!test) return `${cell} ${not ? '!==' : '==='} null`;
      return `(${cell} !== null && ${cell} ${test === '=' ? '===' : test} ${literal(name, value)})`;
    })
    .replaceAll(' AND ', ' && ')
    .replaceAll(' OR ', ' || ');
  return new Function('row', `return ${code.replace(/--.*/, '')}`) as (row: MockRow) => boolean;
}

function votable(columns: MockColumn[], rows: MockRow[], maxrec: number) {
  const fields = columns.map(({ name, type, unit }) => {
    const declared = /char|time/.test(type)
      ? 'arraysize="*" datatype="char"'
      : `datatype="${type}"`;
    return `    <FIELD ID="${name}" ${declared} name="${name}"${unit ? ` unit="${unit}"` : ''}/>\n`;
  });
  const cell = (value: Value, { type }: MockColumn) => {
    if (type === 'time') return `<![CDATA[${value ?? 'None'}]]>`;
    return value !== null && type === 'char' ? `<![CDATA[${value}]]>` : (value ?? '');
  };
  const body = rows.map(
    (row) =>
      `<TR>\n${columns.map((one) => `<TD>${cell(row[one.name], one)}</TD>\n`).join('')}</TR>\n`,
  );
  const status = rows.length === 0 || rows.length === maxrec ? 'OVERFLOW' : 'OK';
  const head = `<?xml version="1.0" encoding="utf-8"?>\n<VOTABLE version="1.3">\n<RESOURCE type="results">\n<INFO name="QUERY_STATUS" value="${status}"/>\n<TABLE>\n${fields.join('')}`;
  const end = '</TABLE>\n</RESOURCE>\n</VOTABLE>\n';
  if (rows.length === 0) return head + end;
  const lacksEnd = rows.length % 10_000 === 0 && rows.length < maxrec;
  return `${head}<DATA>\n<TABLEDATA>\n${body.join('')}${lacksEnd ? '' : `</TABLEDATA>\n</DATA>\n${end}`}`;
}

export function errorVotable(message: string) {
  return `<VOTABLE><RESOURCE type="results">\n<INFO name="QUERY_STATUS" value="ERROR">\n${message}\n</INFO></RESOURCE></VOTABLE>`;
}

/** Serves the table `frames` at /TAP for the length of a suite. Tests may change all that it returns. */
export function mockNexsci(columns: MockColumn[]) {
  const service = {
    rows: [] as MockRow[],
    /** It sends no more rows than this, and does not say so. */
    cap: Infinity,
    fault: undefined as Fault | undefined,
    /** The queries that it has answered without a fault. */
    answered: [] as Asked[],
    /** The jobs that have not been deleted. */
    jobs: new Map<string, URLSearchParams>(),
    jobPhase: 'COMPLETED',
    /** How often it was asked for a job's phase. */
    polls: 0,
    url: () => `http://${mock.host}/TAP`,
  };

  function answer(form: URLSearchParams): Asked {
    const query = form.get('QUERY')?.replaceAll('\n', ' ') ?? '';
    const parts = /^SELECT (?:TOP (\d+) )?(.+) FROM frames(?: WHERE (.+?))?( ORDER BY \w+)?$/.exec(
      query,
    );
    if (!parts) throw new Error('No such table');
    const [, top = Infinity, selected, where = 'true', order] = parts;
    const maxrec = Number(form.get('MAXREC'));
    const matching = service.rows.filter(compile(where, columns));
    const isPage = selected === '*' && top === Infinity;
    if (selected.startsWith('COUNT')) {
      const xml = votable(
        [{ name: 'row_count', type: 'int' }],
        [{ row_count: matching.length }],
        maxrec,
      );
      return { query, isPage, rowCount: 1, xml };
    }
    const rows = matching.slice(0, Math.min(service.cap, Number(top), maxrec));
    if (order) rows.sort((a, b) => ((a[selected] ?? '') < (b[selected] ?? '') ? -1 : 1));
    const shown = columns.filter(({ name }) => selected === '*' || name === selected);
    return { query, isPage, rowCount: rows.length, xml: votable(shown, rows, maxrec) };
  }

  function reply(form: URLSearchParams, response: ServerResponse, fault?: Fault) {
    try {
      const asked = answer(form);
      if (fault?.(asked, response)) return;
      service.answered.push(asked);
      response.end(asked.xml);
    } catch (error) {
      response.writeHead(400).end(errorVotable((error as Error).message));
    }
  }

  let jobCount = 0;
  const mock = mockServer(async (request: IncomingMessage, response) => {
    const form = new URLSearchParams(Buffer.concat(await request.toArray()).toString());
    const [, , endpoint, id, part] = request.url?.split('/') ?? [];
    if (endpoint === 'sync') return reply(form, response, service.fault);
    if (!id) {
      service.jobs.set(String(++jobCount), form);
      return response.writeHead(303, { location: `/TAP/async/${jobCount}` }).end();
    }
    const job = service.jobs.get(id);
    if (!job) return response.writeHead(404).end();
    if (part === 'results') return reply(job, response);
    if (part === 'phase') {
      service.polls++;
      return response.end(`${service.jobPhase}\n`);
    }
    if (part === 'error') return response.end(errorVotable('ORA-01555: snapshot too old'));
    if (request.method === 'DELETE') service.jobs.delete(id);
    return response.writeHead(303, { location: '/TAP/async' }).end();
  });

  beforeEach(() => {
    Object.assign(service, {
      cap: Infinity,
      fault: undefined,
      answered: [],
      jobPhase: 'COMPLETED',
      polls: 0,
    });
  });
  return service;
}
